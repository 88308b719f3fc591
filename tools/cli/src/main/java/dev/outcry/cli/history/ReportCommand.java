package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import dev.outcry.cli.Subcommand;
import dev.outcry.cli.trade.ServerOptions;
import dev.outcry.client.HistoryList;
import dev.outcry.client.OutcryException;
import dev.outcry.replay.file.ZoneNames;
import dev.outcry.replay.print.CsvWriter;
import dev.outcry.replay.print.RowWriter;
import dev.outcry.replay.print.TableWriter;
import dev.outcry.v1.HistoryCoverage;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** A command that reads the history, and prints rows as a table or as CSV. */
abstract class ReportCommand extends Subcommand implements Runnable {
  @Option(names = "--csv", description = "Print CSV, with a header row.")
  boolean csv;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      defaultValue = "UTC",
      converter = Zone.class,
      description =
          "Of printed times, and of typed ones that name none, such as Europe/Paris or +01:00. Default: ${DEFAULT-VALUE}.")
  ZoneId zone = ZoneId.of("UTC");

  @Mixin ServerOptions server;

  final TimeFormat times() {
    return new TimeFormat(zone, csv);
  }

  /** Starts the output. The columns are given as CSV's header row. */
  final RowWriter startRows(String columns) {
    if (!csv) {
      return new TableWriter(
          out(), columns.toUpperCase(Locale.ROOT).replace('_', ' ').split(",", -1));
    }
    RowWriter rows = new CsvWriter(out());
    rows.row((Object[]) columns.split(",", -1));
    return rows;
  }

  /** Prints at most so many items, and says what the list may lack. Returns how many there were. */
  final <T> long print(
      HistoryList<T> list, long limit, String columns, Function<T, List<Object>> cells) {
    HistoryCoverage atFirst = list.coverage();
    warn(atFirst);
    RowWriter rows = startRows(columns);
    Iterator<T> items = list.iterator();
    long count = 0;
    try {
      for (; count < limit && items.hasNext(); count++) {
        rows.row(cells.apply(items.next()).toArray());
      }
    } catch (OutcryException e) {
      rows.flush();
      throw Failure.failed(e.getMessage() + "; the output is incomplete");
    }
    rows.flush();
    if (!list.coverage().equals(atFirst)) {
      warn(list.coverage());
    }
    return count;
  }

  final void warn(HistoryCoverage coverage) {
    if (coverage.getBeginsNs() != 0) {
      warn(
          "the history begins at "
              + times().exact(coverage.getBeginsNs())
              + ", so anything earlier may be missing");
    }
    if (coverage.getUnfilledOrdersBeginNs() != 0) {
      warn(
          "orders that ended with no fill are kept since "
              + times().exact(coverage.getUnfilledOrdersBeginNs())
              + ", so earlier ones may be missing");
    }
    if (coverage.getBehind()) {
      warn("the history is behind, so the latest may be missing");
    }
  }

  final void warn(String line) {
    err().println("outcry: " + line);
    err().flush();
  }

  static final class Zone implements ITypeConverter<ZoneId> {
    @Override
    public ZoneId convert(String text) {
      return ZoneNames.find(text)
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + text + "' is not a time zone such as Europe/Paris, UTC or +01:00"));
    }
  }
}
