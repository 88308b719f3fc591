package dev.outcry.client;

import dev.outcry.v1.PartialResult;
import io.grpc.Status;

/**
 * Thrown when a call that covers every instrument times out on some partitions. It took effect on
 * the others, and may still do so on these. Repeat it with the same idempotency key to finish it.
 */
public final class PartialResultException extends OutcryException {
  private static final long serialVersionUID = 1L;

  private final PartialResult result;

  PartialResultException(String message, PartialResult result) {
    super(Status.Code.DEADLINE_EXCEEDED, message);
    this.result = result;
  }

  /** Returns what was cancelled, and which partitions and symbols did not answer. */
  public PartialResult result() {
    return result;
  }
}
