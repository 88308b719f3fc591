package dev.outcry.gateway.money;

import dev.outcry.log.v1.ChannelResult;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Confirmation;
import dev.outcry.log.v1.Moves;
import dev.outcry.log.v1.PendingMoves;
import dev.outcry.log.v1.PendingMovesQuery;
import dev.outcry.log.v1.Result;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes debited moves to their destinations, and the confirmations back.
 *
 * <p>Nothing here needs to survive. A source keeps each move until it is confirmed, and says so in
 * its events. Every gateway sweeps up the moves of a partition that goes on saying so, whoever
 * started them, and destinations ignore repeats.
 */
final class MoveCarrier {
  /** Long enough for the gateway that started a move to finish it first. */
  private static final long SWEEP_AFTER_NS = TimeUnit.MILLISECONDS.toNanos(500);

  private static final int MAX_FRUITLESS_SWEEPS = 10;

  private final LedgerCalls calls;
  private final Runnable sawHalt;
  private final BitSet withPendingMoves = new BitSet();
  private final List<Runnable> awaitingSweep = new ArrayList<>();
  private boolean sweeping;
  private long sweepAtNs;

  MoveCarrier(LedgerCalls calls, Runnable sawHalt) {
    this.calls = calls;
    this.sawHalt = sawHalt;
  }

  void setPending(int partition, boolean pending) {
    withPendingMoves.set(partition, pending);
  }

  /**
   * Tells {@code done} whether a new move has been credited. Its confirmation may follow. If
   * another gateway's moves are ahead of it in its channel, this sweeps them up and tries again.
   */
  void carry(int source, Moves move, Consumer<Boolean> done) {
    carry(source, move, /* creditedBefore= */ -1, MAX_FRUITLESS_SWEEPS, done);
  }

  private void carry(
      int source, Moves move, long creditedBefore, int sweepsLeft, Consumer<Boolean> done) {
    credit(
        source,
        move,
        result -> {
          if (result == null || result.getHalted() || covers(result, move) || sweepsLeft == 0) {
            done.accept(result != null && covers(result, move));
            return;
          }
          long credited = result.getCredited().getMoves();
          int left = credited > creditedBefore ? MAX_FRUITLESS_SWEEPS : sweepsLeft - 1;
          sweep(() -> carry(source, move, credited, left, done));
        });
  }

  /** Passes on the destination's answer, or null if there is none. */
  private void credit(int source, Moves moves, Consumer<@Nullable ChannelResult> done) {
    calls.call(
        moves.getPeer(),
        Command.newBuilder().setCredit(moves.toBuilder().setPeer(source)),
        result -> {
          if (result != null) {
            confirm(source, moves, result.getChannel());
          }
          done.accept(result == null ? null : result.getChannel());
        });
  }

  private static boolean covers(ChannelResult result, Moves moves) {
    long last = moves.getMoves(moves.getMovesCount() - 1).getPosition().getMoves();
    return result.getCredited().getMoves() >= last;
  }

  private void confirm(int source, Moves moves, ChannelResult credit) {
    Confirmation.Builder confirmation =
        Confirmation.newBuilder()
            .setAsset(moves.getAsset())
            .setDestination(moves.getPeer())
            .setCredited(credit.getCredited());
    calls.call(
        source,
        Command.newBuilder().setConfirm(confirmation),
        result -> {
          if (credit.getHalted() || (result != null && result.getChannel().getHalted())) {
            sawHalt.run();
          }
        });
  }

  /** Runs {@code done} after a sweep that starts later than this call. */
  void sweep(Runnable done) {
    awaitingSweep.add(done);
  }

  void step(long nowNs) {
    if (withPendingMoves.isEmpty() || sweeping) {
      sweepAtNs = nowNs + SWEEP_AFTER_NS;
    }
    if (sweeping || (awaitingSweep.isEmpty() && nowNs < sweepAtNs)) {
      return;
    }
    sweeping = true;
    sweepAtNs = nowNs + SWEEP_AFTER_NS;
    List<Runnable> served = List.copyOf(awaitingSweep);
    awaitingSweep.clear();
    var query = PendingMovesQuery.newBuilder().addAllExcept(calls.outOfReach());
    calls.callEach(
        withPendingMoves.stream().boxed().toList(),
        partition -> Command.newBuilder().setPendingMoves(query),
        answers ->
            LedgerCalls.forAll(
                answers.entrySet(),
                this::carryAll,
                () -> {
                  sweeping = false;
                  served.forEach(Runnable::run);
                }));
  }

  private void carryAll(Map.Entry<Integer, Result> answer, Runnable done) {
    PendingMoves pending = answer.getValue().getPendingMoves();
    LedgerCalls.forAll(
        pending.getChannelsList(),
        (moves, finished) ->
            credit(
                answer.getKey(),
                moves,
                result -> {
                  if (result != null && covers(result, moves) && pending.getMore()) {
                    sweep(() -> {});
                  }
                  finished.run();
                }),
        done);
  }
}
