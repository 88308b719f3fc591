package dev.outcry.tests.faults;

import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_DEPOSIT;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_TRANSFER;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_WITHDRAWAL;
import static dev.outcry.v1.RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.Treasury;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.SubmitMovementResponse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;

/** Makes seeded movements of every kind, one at a time, and repeats each until it has a result. */
final class MovementLoad {
  /** So many withdrawals stay pending, across faults and at the end. */
  private static final int PENDING_WITHDRAWALS = 3;

  private static final int AMPLE = 1_000_000_000;

  private record Answered(Movement movement, SubmitMovementResponse response) {}

  private final Treasury treasury;
  private final ExpectedBalances expected;
  private final Map<String, Integer> funds;
  private final List<String> assets;
  private final Random random;
  private final List<Answered> answered = new ArrayList<>();
  private final Queue<Movement> pending = new ArrayDeque<>();

  /** Gives each short account these funds, by asset, and the other accounts plenty. */
  MovementLoad(
      Treasury treasury, ExpectedBalances expected, Map<String, Integer> funds, long seed) {
    this.treasury = treasury;
    this.expected = expected;
    this.funds = funds;
    assets = List.copyOf(new TreeMap<>(funds).keySet());
    random = new Random(seed);
    for (String asset : assets) {
      Load.ACCOUNTS.forEach(name -> make(movement(MOVEMENT_KIND_DEPOSIT, name, asset, AMPLE)));
      ShortAccountsFlow.ACCOUNTS.forEach(
          name -> make(movement(MOVEMENT_KIND_DEPOSIT, name, asset, funds.get(asset))));
    }
  }

  void makeNext() {
    if (pending.size() > PENDING_WITHDRAWALS) {
      boolean confirms = random.nextBoolean();
      make(
          pending.remove().toBuilder()
              .setKind(
                  confirms ? MOVEMENT_KIND_CONFIRM_WITHDRAWAL : MOVEMENT_KIND_VOID_WITHDRAWAL));
    } else if (random.nextInt(5) == 0) {
      repeat(pick(answered));
    } else {
      make(randomMovement());
    }
  }

  /** Steers a short account back to its funds, so that money stays short however long the run. */
  private Movement.Builder randomMovement() {
    String asset = pick(assets);
    String account = pick(ShortAccountsFlow.ACCOUNTS);
    int amount = 1 + random.nextInt(funds.get(asset) / 3);
    if (expected.total(account, asset).intValue() < funds.get(asset)) {
      return random.nextBoolean()
          ? movement(MOVEMENT_KIND_DEPOSIT, account, asset, amount)
          : movement(MOVEMENT_KIND_TRANSFER, pick(Load.ACCOUNTS), asset, amount)
              .setToAccount(account);
    }
    return switch (random.nextInt(3)) {
      case 0 -> movement(MOVEMENT_KIND_WITHDRAWAL, account, asset, amount);
      case 1 -> movement(MOVEMENT_KIND_PENDING_WITHDRAWAL, account, asset, amount);
      default ->
          movement(MOVEMENT_KIND_TRANSFER, account, asset, amount)
              .setToAccount(pick(Load.ACCOUNTS));
    };
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Movement.Builder movement(MovementKind kind, String account, String asset, int amount) {
    return Movement.newBuilder()
        .setKind(kind)
        .setId("movement-" + answered.size())
        .setAccount(account)
        .setAsset(asset)
        .setAmount(Integer.toString(amount));
  }

  /**
   * FUNDS_OUT_OF_REACH is not a result: it leaves the id unused, and an earlier attempt that a
   * frozen gateway still has could yet take effect.
   */
  private void make(Movement.Builder terms) {
    Movement movement = terms.build();
    SubmitMovementResponse response = treasury.submit(movement);
    if (response.getRejectReason() == REJECT_REASON_FUNDS_OUT_OF_REACH) {
      response =
          Exchange.patiently("the funds for " + movement.getId())
              .pollInSameThread()
              .until(
                  () -> treasury.submit(movement),
                  again -> again.getRejectReason() != REJECT_REASON_FUNDS_OUT_OF_REACH);
    }
    answered.add(new Answered(movement, response));
    if (response.getRejectReason() == REJECT_REASON_UNSPECIFIED) {
      expected.add(movement);
      if (movement.getKind() == MOVEMENT_KIND_PENDING_WITHDRAWAL) {
        pending.add(movement);
      }
    } else {
      assertThat(response.getRejectReason())
          .as("%s", movement)
          .isEqualTo(REJECT_REASON_INSUFFICIENT_FUNDS);
      assertThat(movement.getKind())
          .as("what lacked money")
          .isIn(MOVEMENT_KIND_WITHDRAWAL, MOVEMENT_KIND_PENDING_WITHDRAWAL, MOVEMENT_KIND_TRANSFER);
    }
  }

  /** The nodes that gave the first result have usually died since. */
  private void repeat(Answered first) {
    assertThat(treasury.submit(first.movement()))
        .as("the repeat of %s", first.movement())
        .isEqualTo(first.response().toBuilder().setRepeated(true).build());
  }

  /** Returns how many movements have had a result. */
  int count() {
    return answered.size();
  }
}
