package dev.outcry.client;

import dev.outcry.v1.PartialResult;
import io.grpc.Status;

/**
 * A call for every instrument that some partitions did not answer in time. It took effect on the
 * others, and may yet on these. Repeating it with its idempotency key finishes it safely.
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
