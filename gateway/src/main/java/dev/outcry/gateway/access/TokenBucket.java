package dev.outcry.gateway.access;

import io.grpc.Status;
import java.util.concurrent.TimeUnit;

/**
 * A token bucket that holds one second's worth. It may go into debt, so that a batch larger than
 * the bucket passes too, and is paid for afterwards. Thread-safe.
 */
final class TokenBucket {
  private static final double SECOND_NS = TimeUnit.SECONDS.toNanos(1);

  private final int perSecond;
  private final Status empty;
  private double tokens;
  private long filledAtNs;

  /** Takes the refusal's text, with {@code %s} for the rate. */
  TokenBucket(int perSecond, String refusal, long nowNs) {
    this.perSecond = perSecond;
    empty = Status.RESOURCE_EXHAUSTED.withDescription(refusal.formatted(perSecond));
    tokens = perSecond;
    filledAtNs = nowNs;
  }

  synchronized Status take(int count, long nowNs) {
    if (nowNs - filledAtNs > 0) {
      tokens = Math.min(perSecond, tokens + (nowNs - filledAtNs) / SECOND_NS * perSecond);
      filledAtNs = nowNs;
    }
    if (tokens < 1) {
      return empty;
    }
    tokens -= count;
    return Status.OK;
  }
}
