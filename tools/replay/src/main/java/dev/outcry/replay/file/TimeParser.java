package dev.outcry.replay.file;

import dev.outcry.replay.file.Dialect.DateOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a file's dates and times as nanoseconds since 1970. */
final class TimeParser {
  private static final String EXPECTED = "a time from 1970 to 2261, such as 2026-03-02T10:00:00Z";

  private final FileConvention<DateOrder> order;
  private final ZoneId zone;
  private final boolean statedMonthFirst;

  TimeParser(CsvTable table, Dialect dialect) {
    List<Column> columns = List.of(Column.TIME, Column.EXPIRE_AT);
    order = new FileConvention<>(table, columns, WrittenTime::orderShownBy, dialect.dateOrder());
    zone = dialect.zone();
    statedMonthFirst = dialect.dateOrder() == DateOrder.MDY;
  }

  /** Null for an empty cell. */
  @Nullable Long read(CsvRow row, Column column) {
    String text = row.text(column);
    if (text.isEmpty()) {
      return null;
    }
    try {
      Instant instant =
          WrittenTime.parse(text, () -> choose(row, column), statedMonthFirst).in(zone);
      if (instant == null) {
        throw row.ambiguous(column, "the clocks of " + zone + " change then; add an offset");
      }
      if (instant.isBefore(Instant.EPOCH)) {
        throw row.expected(column, EXPECTED);
      }
      return Instant.EPOCH.until(instant, ChronoUnit.NANOS);
    } catch (DateTimeException | ArithmeticException e) {
      throw row.expected(column, EXPECTED);
    }
  }

  private DateOrder choose(CsvRow row, Column column) {
    DateOrder used = WrittenTime.orderShownBy(row.text(column));
    if (used == null) {
      used = order.find(row);
    }
    if (used == null) {
      throw row.ambiguous(
          column,
          "the day or the month may come first, and no date with a day above 12 settles it; give --date-order dmy or mdy");
    }
    order.require(used, row, column, "order of day and month");
    return used;
  }
}
