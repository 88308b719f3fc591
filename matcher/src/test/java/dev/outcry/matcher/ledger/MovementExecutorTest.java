package dev.outcry.matcher.ledger;

import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_DEPOSIT;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL;
import static dev.outcry.v1.MovementKind.MOVEMENT_KIND_WITHDRAWAL;
import static dev.outcry.v1.RejectReason.REJECT_REASON_AMOUNT_TOO_LARGE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_TOO_MANY_MOVEMENTS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.MovementCommand;
import dev.outcry.matcher.ledger.MovementIds.Digest;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.wire.EnumWords;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MovementExecutorTest {
  private final Ledger ledger = new Ledger();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 | id      | ann   | 1                    |      | invalid_request
          9 | id      | ann   | 1                    |      | invalid_request
          1 | id      | ann   | 1                    | bob  | invalid_request
          1 | ''      | ann   | 1                    |      | invalid_movement_id
          1 | 'a\tb' | ann   | 1                    |      | invalid_movement_id
          1 | id      | _bank | 1                    |      | invalid_account
          3 | id      | ann   | 1                    |      | invalid_account
          1 | id      | ann   | ''                   |      | invalid_amount
          1 | id      | ann   | 1e999999999          |      | invalid_amount
          1 | id      | ann   | 1,000                |      | invalid_amount
          1 | id      | ann   | 0.00                 |      | amount_not_positive
          2 | id      | ann   | -1                   |      | amount_not_positive
          1 | id      | ann   | 0.001                |      | amount_too_precise
          2 | id      | ann   | 10000000000000000001 |      | amount_too_large
          5 | id      | ann   | 1                    |      | unknown_withdrawal
          """)
  void badInputHasItsOwnReasonAndChangesNothing(
      int kind, String id, String account, String amount, String to, String reason) {
    Movement.Builder movement = movement(MOVEMENT_KIND_DEPOSIT, id, amount).setKindValue(kind);

    assertThat(
            EnumWords.of(reason(movement.setAccount(account).setToAccount(to == null ? "" : to))))
        .isEqualTo(reason);
    assertThat(ledger.size()).isZero();
  }

  @Test
  void theSupplyMayReachItsBoundAndADepositPastItKeepsItsId() {
    assertThat(reason(movement(MOVEMENT_KIND_DEPOSIT, "a", "10000000000000000000")))
        .isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(reason(movement(MOVEMENT_KIND_DEPOSIT, "b", "0.01")))
        .isEqualTo(REJECT_REASON_AMOUNT_TOO_LARGE);
    run(movement(MOVEMENT_KIND_WITHDRAWAL, "c", "0.01"));

    assertThat(run(movement(MOVEMENT_KIND_DEPOSIT, "b", "0.01")))
        .isEqualTo(SubmitMovementResponse.getDefaultInstance());
    assertThat(run(movement(MOVEMENT_KIND_DEPOSIT, "b", "0.010")).getRepeated()).isTrue();
  }

  @Test
  void atTenMillionIdsNewOnesAreRefusedAndTheFirstAreStillKnown() {
    run(movement(MOVEMENT_KIND_DEPOSIT, "first", "5"));
    run(movement(MOVEMENT_KIND_PENDING_WITHDRAWAL, "pending", "2"));
    SubmitMovementResponse refusal = run(movement(MOVEMENT_KIND_WITHDRAWAL, "refused", "4"));
    // Random digests stand in for hashed ids, which would take ten times as long.
    MovementIds ids = ledger.obtain("USD").ids;
    var random = new SplittableRandom(1);
    Amount none = new Amount();
    while (ids.size() < 10_000_000 - 1) {
      Digest id = new Digest(random.nextLong(), random.nextLong());
      ids.add(id, id, MovementIds.State.DONE, none);
    }

    assertThat(reason(movement(MOVEMENT_KIND_DEPOSIT, "last", "9")))
        .isEqualTo(REJECT_REASON_UNSPECIFIED);
    assertThat(reason(movement(MOVEMENT_KIND_DEPOSIT, "more", "9")))
        .isEqualTo(REJECT_REASON_TOO_MANY_MOVEMENTS);
    assertThat(run(movement(MOVEMENT_KIND_DEPOSIT, "first", "5")).getRepeated()).isTrue();
    assertThat(refusal.getShortfall().getFree()).isEqualTo("3");
    assertThat(run(movement(MOVEMENT_KIND_WITHDRAWAL, "refused", "4")))
        .isEqualTo(refusal.toBuilder().setRepeated(true).build());
    assertThat(reason(movement(MOVEMENT_KIND_CONFIRM_WITHDRAWAL, "pending", "")))
        .isEqualTo(REJECT_REASON_UNSPECIFIED);
  }

  private RejectReason reason(Movement.Builder movement) {
    return run(movement).getRejectReason();
  }

  private SubmitMovementResponse run(Movement.Builder movement) {
    var shortfalls = new ShortfallPolicy();
    shortfalls.start(Command.getDefaultInstance());
    var command = MovementCommand.newBuilder().setMovement(movement).setScale(2).build();
    return new MovementExecutor(ledger, shortfalls).run(command, 0).getMovement().getResponse();
  }

  private static Movement.Builder movement(MovementKind kind, String id, String amount) {
    return Movement.newBuilder()
        .setKind(kind)
        .setId(id)
        .setAsset("USD")
        .setAccount("ann")
        .setAmount(amount);
  }
}
