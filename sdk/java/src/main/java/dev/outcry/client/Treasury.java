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
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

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
    var request = SubmitMovementRequest.newBuilder().setMovement(movement).build();
    return send(request, /* inDoubt= */ false, System.nanoTime() + calls.timeout().toNanos())
        .exceptionallyCompose(error -> CompletableFuture.failedFuture(withAdvice(error)));
  }

  /**
   * An attempt that failed may still be on its way. {@code FUNDS_OUT_OF_REACH} leaves the id free
   * for it, so after such a failure that answer is not final, and the movement is sent again.
   */
  private CompletableFuture<SubmitMovementResponse> send(
      SubmitMovementRequest request, boolean inDoubt, long deadlineNs) {
    AtomicBoolean settled = new AtomicBoolean();
    return calls
        .start(TreasuryServiceGrpc.getSubmitMovementMethod(), request, () -> settled.set(!inDoubt))
        .thenCompose(
            response -> {
              if (settled.get()
                  || response.getRejectReason() != RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH) {
                return CompletableFuture.completedFuture(response);
              }
              if (System.nanoTime() - deadlineNs >= 0) {
                throw new OutcryException(
                    Status.Code.DEADLINE_EXCEEDED, "a partition is out of reach");
              }
              var later =
                  CompletableFuture.delayedExecutor(
                      GatewayChannels.PUSHBACK_MS, TimeUnit.MILLISECONDS);
              return CompletableFuture.supplyAsync(() -> request, later)
                  .thenCompose(again -> send(again, /* inDoubt= */ true, deadlineNs));
            });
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

  private static Throwable withAdvice(Throwable thrown) {
    Throwable error =
        thrown instanceof CompletionException
            ? Objects.requireNonNullElse(thrown.getCause(), thrown)
            : thrown;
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
