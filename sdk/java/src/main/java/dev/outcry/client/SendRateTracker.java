package dev.outcry.client;

/**
 * A token bucket that decides when a stream is busy enough to batch. Each message wakes every
 * thread on the way to the matcher and back, so a busy stream is faster with fewer messages.
 */
final class SendRateTracker {
  /** This many messages may be sent back to back, and after that one per hold time. */
  static final int BURST = 32;

  private final long holdNs;
  private long refilledAtNs;

  SendRateTracker(long holdNs, long nowNs) {
    this.holdNs = holdNs;
    refilledAtNs = nowNs;
  }

  /** Returns how long the next message may be held, which is never more than one hold. */
  long holdNs(long nowNs) {
    return Math.max(0, refilledAtNs - nowNs - (BURST - 1) * holdNs);
  }

  void sent(long nowNs) {
    long refillNs = Math.max(0, refilledAtNs - nowNs) + holdNs;
    refilledAtNs = nowNs + Math.min(refillNs, BURST * holdNs);
  }
}
