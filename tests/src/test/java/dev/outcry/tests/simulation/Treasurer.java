package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SubmitMovementResponse;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/**
 * Moves the traders' money, a few orders' worth at a time, and repeats each call until it is
 * answered.
 */
final class Treasurer extends Client<SubmitMovementResponse> {
  private static final long PATIENCE_MS = 1500;

  /** The first accounts trade from start to end, and get most of the money. */
  private static final int LASTING_ACCOUNTS = 3;

  private final Queue<Movement> todo = new ArrayDeque<>();
  private int made;
  private long giveUpAtMs;

  Treasurer(Stage stage) {
    super(stage);
  }

  @Override
  boolean wantsCall() {
    if (todo.isEmpty() && world.isStormy()) {
      plan();
    }
    return !todo.isEmpty();
  }

  private void plan() {
    String asset = world.pick(MoneyTruth.ASSETS);
    MovementKind kind = MovementKind.forNumber(made++ < 6 ? 1 : Math.max(1, world.between(-1, 4)));
    Movement.Builder movement =
        Movement.newBuilder()
            .setKind(kind)
            .setId("movement" + world.nextSerial())
            .setAsset(asset)
            .setAccount(account())
            .setAmount(String.valueOf(world.between(5, 30) * (asset.equals("USD") ? 100 : 1)));
    if (kind == MovementKind.MOVEMENT_KIND_TRANSFER) {
      movement.setToAccount(account());
    }
    todo.add(movement.build());
    if (kind == MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL) {
      var ends =
          List.of(
              MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL,
              MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL);
      todo.add(movement.setKind(world.pick(ends)).build());
    }
  }

  private String account() {
    List<String> all = world.accounts;
    return world.pick(world.chance(0.7) ? all.subList(0, LASTING_ACCOUNTS) : all);
  }

  @Override
  void open(Connection<SubmitMovementResponse> call) {
    Movement movement = todo.element();
    giveUpAtMs = world.nowMs() + PATIENCE_MS;
    call.ask(gateway -> call.await(gateway.funds().submit(movement), call::send));
  }

  @Override
  void receive(SubmitMovementResponse response) {
    giveUpAtMs = 0;
    RejectReason reason = response.getRejectReason();
    // That refusal settles nothing: the id is still free, and an earlier call may yet use it.
    if (reason != RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH) {
      check(
          truth.money.wasApplied(todo.element())
              == (reason == RejectReason.REJECT_REASON_UNSPECIFIED),
          "a movement's result is not what happened",
          response);
      if (!world.strikes(Fault.CALL_REPEATED, 0.1)) {
        todo.remove();
      }
    }
  }

  @Override
  void act(Connection<SubmitMovementResponse> call) {
    if (world.nowMs() >= giveUpAtMs) {
      hangUp();
    }
  }

  @Override
  boolean isFinished() {
    return todo.isEmpty();
  }
}
