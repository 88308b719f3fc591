package dev.outcry.cli.trade;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** How times and counts are written for people. */
public final class Words {
  private Words() {}

  /** Returns the instant in ISO-8601, to the millisecond. */
  static String time(long epochNs) {
    return Instant.EPOCH.plusNanos(epochNs).truncatedTo(ChronoUnit.MILLIS).toString();
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
