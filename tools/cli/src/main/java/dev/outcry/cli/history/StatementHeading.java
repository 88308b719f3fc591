package dev.outcry.cli.history;

import dev.outcry.cli.Failure;
import dev.outcry.v1.HistoryCoverage;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whose statement it is, and the period that it truly covers.
 *
 * @param from null if it starts with the exchange
 * @param warnings how that differs from what was asked for
 */
record StatementHeading(
    String account, ZoneId zone, @Nullable Instant from, Instant to, List<String> warnings) {

  /** Fails if the history has none of the period, since then no balance in it is known. */
  static StatementHeading of(
      String account, RangeOptions.Period asked, HistoryCoverage coverage, ZonedDateTime now) {
    var times = new TimeFormat(now.getZone(), false);
    List<String> warnings = new ArrayList<>();
    Instant from = asked.from();
    Instant to = asked.to();
    if (coverage.getBeginsNs() != 0) {
      from = Instant.EPOCH.plusNanos(coverage.getBeginsNs());
      String begins = "the history begins at " + times.exact(from);
      if (to != null && !to.isAfter(from)) {
        throw Failure.failed(begins + ", so it has none of this period");
      }
      warnings.add(
          begins
              + ", so the statement and its opening balances start then, and earlier entries are missing");
    }
    Instant present = now.toInstant();
    if (to == null) {
      to = from != null && from.isAfter(present) ? from : present;
    }
    if (to.isAfter(present)) {
      warnings.add(
          "the period has not ended, so the closing balances are those of " + times.exact(present));
    }
    if (coverage.getBehind()) {
      warnings.add("the history is behind, so the latest entries may be missing");
    }
    return new StatementHeading(account, now.getZone(), from, to, warnings);
  }
}
