package dev.outcry.client;

/**
 * Tells a stream that sends now and then from one that sends all the time. Each message wakes every
 * thread on the way to the matcher and back, so a busy stream is answered sooner if its requests
 * gather behind the message before.
 */
final class SendRateTracker {
  /** So many messages may leave back to back, and after them one in each hold. */
  static final int BURST = 32;

  private final long holdNs;
  private long paidUpNs;

  SendRateTracker(long holdNs, long nowNs) {
    this.holdNs = holdNs;
    paidUpNs = nowNs;
  }

  /** Returns how long the next message may be held, which is never more than one hold. */
  long holdNs(long nowNs) {
    return Math.max(0, paidUpNs - nowNs - (BURST - 1) * holdNs);
  }

  void sent(long nowNs) {
    long owedNs = Math.max(0, paidUpNs - nowNs) + holdNs;
    paidUpNs = nowNs + Math.min(owedNs, BURST * holdNs);
  }
}
