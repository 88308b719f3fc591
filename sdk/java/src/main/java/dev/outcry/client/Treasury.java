package dev.outcry.client;

import dev.outcry.v1.AssetReconciliation;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.ReconcileRequest;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SubmitMovementRequest;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.v1.TreasuryServiceGrpc;
import dev.outcry.wire.Amounts;
import io.grpc.Status;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Moves money into, out of and within the exchange, with a treasury or operator key.
 *
 * <p>Each movement has an id of your choice, which the exchange keeps for ever. Repeating a
 * movement gets its first result again and changes nothing, so after any failure make the same call
 * with the same id. The named movements throw a {@link RejectedException} if they are refused.
 */
public final class Treasury {
  private final UnaryCalls calls;

  Treasury(UnaryCalls calls) {
    this.calls = calls;
  }

  /** Adds to an account's free money. */
  public SubmitMovementResponse deposit(
      String id, String account, String asset, BigDecimal amount) {
    return make(movement(MovementKind.MOVEMENT_KIND_DEPOSIT, id, account, asset, amount));
  }

  /** Takes free money out at once. */
  public SubmitMovementResponse withdraw(
      String id, String account, String asset, BigDecimal amount) {
    return make(movement(MovementKind.MOVEMENT_KIND_WITHDRAWAL, id, account, asset, amount));
  }

  /** Holds free money until {@link #confirmWithdrawal} or {@link #voidWithdrawal}. */
  public SubmitMovementResponse startWithdrawal(
      String id, String account, String asset, BigDecimal amount) {
    return make(
        movement(MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL, id, account, asset, amount));
  }

  /** Takes the money of the pending withdrawal with this id out. */
  public SubmitMovementResponse confirmWithdrawal(String id, String asset) {
    return make(movement(MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL, id, asset));
  }

  /** Frees the money of the pending withdrawal with this id. */
  public SubmitMovementResponse voidWithdrawal(String id, String asset) {
    return make(movement(MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL, id, asset));
  }

  /** Gives one account's free money to another. */
  public SubmitMovementResponse transfer(
      String id, String from, String to, String asset, BigDecimal amount) {
    return make(
        movement(MovementKind.MOVEMENT_KIND_TRANSFER, id, from, asset, amount).setToAccount(to));
  }

  /** Makes any movement, and waits for its result. A refusal is returned, not thrown. */
  public SubmitMovementResponse submit(Movement movement) {
    return UnaryCalls.await(submitAsync(movement));
  }

  /** As {@link #submit}, without waiting. Calls that overlap run in any order. */
  public CompletableFuture<SubmitMovementResponse> submitAsync(Movement movement) {
    return calls
        .start(
            TreasuryServiceGrpc.getSubmitMovementMethod(),
            SubmitMovementRequest.newBuilder().setMovement(movement).build())
        .exceptionallyCompose(error -> CompletableFuture.failedFuture(withAdvice(error)));
  }

  /**
   * Checks every asset while trading goes on. An asset is sound if it has no differences, and the
   * exchange halts one that has.
   */
  public List<AssetReconciliation> reconcile() {
    return calls
        .call(TreasuryServiceGrpc.getReconcileMethod(), ReconcileRequest.getDefaultInstance())
        .getAssetsList();
  }

  /** Returns a sentence that says why a movement was refused. */
  public static String explain(Movement movement, SubmitMovementResponse response) {
    return MoneyMessages.explain(movement, response.getRejectReason(), response.getShortfall());
  }

  private static Throwable withAdvice(Throwable error) {
    if (error instanceof OutcryException failure
        && failure.code() == Status.Code.DEADLINE_EXCEEDED) {
      String advice = "; it may have taken effect: to find out, repeat it with the same id";
      return new OutcryException(failure.code(), failure.getMessage() + advice, failure.getCause());
    }
    return error;
  }

  private SubmitMovementResponse make(Movement.Builder terms) {
    Movement movement = terms.build();
    SubmitMovementResponse response = submit(movement);
    if (response.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      throw new RejectedException(
          response.getRejectReason(), explain(movement, response), response.getShortfall());
    }
    return response;
  }

  private static Movement.Builder movement(
      MovementKind kind, String id, String account, String asset, BigDecimal amount) {
    return movement(kind, id, asset).setAccount(account).setAmount(Amounts.format(amount));
  }

  private static Movement.Builder movement(MovementKind kind, String id, String asset) {
    return Movement.newBuilder().setKind(kind).setId(id).setAsset(asset);
  }
}
