package dev.outcry.client;

import dev.outcry.v1.RejectReason;
import dev.outcry.wire.EnumWords;
import io.grpc.Status;

/** A request that broke a rule of the market, and changed nothing. */
public final class RejectedException extends OutcryException {
  private static final long serialVersionUID = 1L;

  private final RejectReason reason;

  RejectedException(RejectReason reason, String detail) {
    super(
        Status.Code.FAILED_PRECONDITION,
        "rejected: " + EnumWords.of(reason).replace('_', ' ') + " (" + detail + ")");
    this.reason = reason;
  }

  /** Returns the rule that was broken. */
  public RejectReason reason() {
    return reason;
  }
}
