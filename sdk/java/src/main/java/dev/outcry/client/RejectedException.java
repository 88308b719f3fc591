package dev.outcry.client;

import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Shortfall;
import dev.outcry.wire.EnumWords;
import io.grpc.Status;
import java.util.Optional;

/** A request that broke a rule of the market, and changed nothing. */
public final class RejectedException extends OutcryException {
  private static final long serialVersionUID = 1L;

  private final RejectReason reason;

  private final Shortfall shortfall;

  RejectedException(RejectReason reason, String detail) {
    this(reason, detail, Shortfall.getDefaultInstance());
  }

  RejectedException(RejectReason reason, String detail, Shortfall shortfall) {
    super(
        Status.Code.FAILED_PRECONDITION,
        "rejected: " + EnumWords.of(reason).replace('_', ' ') + " (" + detail + ")");
    this.reason = reason;
    this.shortfall = shortfall;
  }

  /** Returns the rule that was broken. */
  public RejectReason reason() {
    return reason;
  }

  /** Returns how much was needed and how much was free, if the cause was a lack of money. */
  public Optional<Shortfall> shortfall() {
    return shortfall.getAsset().isEmpty() ? Optional.empty() : Optional.of(shortfall);
  }
}
