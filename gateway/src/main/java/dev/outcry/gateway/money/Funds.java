package dev.outcry.gateway.money;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.MovementCommand;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Movement;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.wire.Names;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A gateway's work with money. It keeps nothing that matters: all money is in the matchers. */
public final class Funds {
  private final UnaryCallSender calls;
  private final SymbolDirectory directory;
  private final LedgerCalls ledgerCalls;
  private final MoveCarrier carrier;
  private final Gatherer gatherer;
  private final BalanceReader balances;
  private final Reconciler reconciler;

  /**
   * Starts from each partition's position in its events.
   *
   * @param calls the sender of clients' calls
   * @param ownCalls another sender, so that clients' calls and gathers cannot crowd each other out
   */
  public Funds(
      List<EventPosition> start,
      SymbolDirectory directory,
      UnaryCallSender calls,
      UnaryCallSender ownCalls) {
    this.calls = calls;
    this.directory = directory;
    ledgerCalls = new LedgerCalls(ownCalls, start.size());
    reconciler = new Reconciler(calls, directory, start.size());
    carrier = new MoveCarrier(ledgerCalls, reconciler::checkSoon);
    gatherer = new Gatherer(ledgerCalls, carrier);
    balances = new BalanceReader(calls, directory);
    for (int partition = 0; partition < start.size(); partition++) {
      carrier.setPending(partition, start.get(partition).getMovesPending());
    }
  }

  public Gatherer gatherer() {
    return gatherer;
  }

  public BalanceReader balances() {
    return balances;
  }

  public Reconciler reconciler() {
    return reconciler;
  }

  /** Runs a unary call that may need money, and gathers for it as often as its partition asks. */
  public CompletableFuture<Result> call(int partition, String symbol, Command.Builder command) {
    return call(partition, symbol, command, 1);
  }

  private CompletableFuture<Result> call(
      int partition, String symbol, Command.Builder command, int attempt) {
    return calls
        .call(partition, symbol, command)
        .thenCompose(
            result -> {
              if (!result.hasNeed()) {
                return CompletableFuture.completedFuture(result);
              }
              CompletableFuture<Command.Builder> again = new CompletableFuture<>();
              gatherer.gather(
                  partition,
                  List.of(result.getNeed()),
                  attempt,
                  /* urgent= */ false,
                  marks -> again.complete(command.clone().addAllExhausted(marks)));
              return again.thenCompose(next -> call(partition, symbol, next, attempt + 1));
            });
  }

  public CompletableFuture<SubmitMovementResponse> submit(Movement movement) {
    String code = movement.getAsset();
    return directory
        .having(known -> known.assets().containsKey(code) || !Names.isAsset(code))
        .thenCompose(
            known -> {
              Asset asset = known.assets().get(code);
              if (asset == null) {
                return CompletableFuture.completedFuture(
                    SubmitMovementResponse.newBuilder()
                        .setRejectReason(RejectReason.REJECT_REASON_UNKNOWN_ASSET)
                        .build());
              }
              var command =
                  MovementCommand.newBuilder().setMovement(movement).setScale(asset.getScale());
              return call(known.homeOf(code), "", Command.newBuilder().setMovement(command))
                  .thenApply(result -> result.getMovement().getResponse());
            });
  }

  public void read(EventRecord record) {
    carrier.setPending(record.partition(), record.header().getMovesPending());
    if (record.header().hasEpoch()) {
      reconciler.checkSoon();
    }
  }

  /** Goes on with all that has been answered or has come due. */
  public void step(long nowNs) {
    ledgerCalls.advanceTo(nowNs);
    do {
      carrier.step(nowNs);
      gatherer.step(nowNs);
    } while (ledgerCalls.step());
    reconciler.step(nowNs);
  }

  /** Returns whether a step is due within milliseconds, even if nothing happens. */
  public boolean hasShortTimer() {
    return gatherer.isResting();
  }
}
