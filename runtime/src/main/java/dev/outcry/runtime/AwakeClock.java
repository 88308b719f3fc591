package dev.outcry.runtime;

import java.time.Duration;

/**
 * Counts the time for which one thread has been running. A long gap between two readings counts as
 * a short one, so a thread that wakes from a pause does not find that all the others have been
 * silent.
 */
public final class AwakeClock {
  private final Platform platform;
  private final long longestGapNs;
  private long readAtNs;
  private long awakeNs;

  /** Starts at 0. The thread must normally read it at least once in each {@code longestGap}. */
  public AwakeClock(Platform platform, Duration longestGap) {
    this.platform = platform;
    longestGapNs = longestGap.toNanos();
    readAtNs = platform.monotonicNs();
  }

  public long nowNs() {
    long nowNs = platform.monotonicNs();
    awakeNs += Math.max(0, Math.min(longestGapNs, nowNs - readAtNs));
    readAtNs = nowNs;
    return awakeNs;
  }
}
