package dev.outcry.cli.history;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Writes times in ISO-8601, with a zone's offset. */
final class TimeFormat {
  private final DateTimeFormatter column;
  private final DateTimeFormatter exact;

  /** A column's times have a fixed width: nanoseconds for CSV, and otherwise milliseconds. */
  TimeFormat(ZoneId zone, boolean csv) {
    String fraction = "S".repeat(csv ? 9 : 3);
    column =
        DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss." + fraction + "XXX", Locale.ROOT)
            .withZone(zone);
    exact = DateTimeFormatter.ISO_OFFSET_DATE_TIME.withZone(zone);
  }

  /** Returns a time of the API for a column, or nothing for 0, which means none. */
  String cell(long epochNs) {
    return epochNs == 0 ? "" : cell(Instant.EPOCH.plusNanos(epochNs));
  }

  String cell(Instant time) {
    return column.format(time);
  }

  /** Returns a time for a sentence, with every digit that is needed to give it back as a flag. */
  String exact(long epochNs) {
    return exact(Instant.EPOCH.plusNanos(epochNs));
  }

  String exact(Instant time) {
    return exact.format(time);
  }
}
