package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import dev.outcry.client.HistoryList;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that prints one of the history's lists. */
abstract class HistoryListCommand extends ReportCommand {
  private static final int MAX_PAGE_SIZE = 1000;

  @Mixin private RangeOptions rangeOptions;

  @Option(names = "--newest-first", description = "Reverse the order.")
  private boolean newestFirst;

  @Option(names = "--limit", paramLabel = "N", description = "Stop after N rows. Default: all.")
  private long limit = Long.MAX_VALUE;

  /** Checks what can be checked without an exchange. */
  void check() {}

  abstract void list(OutcryClient client, HistoryRange range);

  @Override
  public final void run() {
    check();
    Failure.require(limit > 0, "--limit must be 1 or more");
    HistoryRange range =
        rangeOptions
            .range(rangeOptions.period(ZonedDateTime.now(zone)))
            .withPageSize((int) Math.min(limit, MAX_PAGE_SIZE));
    server.use(client -> list(client, newestFirst ? range.newestFirst() : range));
  }

  /** Prints the list, or a line in place of an empty table. */
  final <T> void print(
      HistoryList<T> list, String noun, String columns, Function<T, List<Object>> cells) {
    if (print(list, limit, columns, cells) == 0 && !csv) {
      out().println("found no " + noun);
    }
  }
}
