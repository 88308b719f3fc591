package dev.outcry.cli.trade;

import dev.outcry.v1.FeeRates;
import dev.outcry.v1.RejectReason;
import dev.outcry.wire.EnumWords;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** How times, counts, rates and rejections are written for people. */
public final class Words {
  private Words() {}

  /** Returns the instant in ISO-8601, to the millisecond. */
  static String time(long epochNs) {
    return Instant.EPOCH.plusNanos(epochNs).truncatedTo(ChronoUnit.MILLIS).toString();
  }

  static String rates(FeeRates rates) {
    return "maker %d ppm, taker %d ppm".formatted(rates.getMakerFeePpm(), rates.getTakerFeePpm());
  }

  static String rejection(RejectReason reason, String explanation) {
    return "rejected: " + EnumWords.of(reason).replace('_', ' ') + ". " + explanation;
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
