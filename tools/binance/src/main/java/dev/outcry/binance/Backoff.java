package dev.outcry.binance;

import java.time.Duration;

/** Spaces out attempts, so that a run of faults stays far inside Binance's rate limits. */
final class Backoff {
  private static final long LONGEST_NS = Duration.ofSeconds(30).toNanos();

  /** After this long with no fault, such as before the daily disconnect, pauses start afresh. */
  private static final long HEALTHY_NS = Duration.ofMinutes(1).toNanos();

  private final long firstNs;
  private long nextNs;
  private long resumedNs;

  Backoff(Duration first, long nowNs) {
    firstNs = first.toNanos();
    nextNs = firstNs;
    resumedNs = nowNs;
  }

  Duration next(Duration atLeast, long nowNs) {
    if (nowNs - resumedNs > HEALTHY_NS) {
      nextNs = firstNs;
    }
    long pauseNs = Math.max(nextNs, atLeast.toNanos());
    nextNs = Math.min(2 * nextNs, LONGEST_NS);
    resumedNs = nowNs + pauseNs;
    return Duration.ofNanos(pauseNs);
  }
}
