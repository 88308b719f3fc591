package dev.outcry.client;

import static dev.outcry.v1.RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.v1.Movement;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.v1.TreasuryServiceGrpc;
import io.grpc.Status;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TreasuryFaultsTest {
  private static final SubmitMovementResponse OUT_OF_REACH =
      SubmitMovementResponse.newBuilder().setRejectReason(REJECT_REASON_FUNDS_OUT_OF_REACH).build();

  private final ScriptedGateway gateway = new ScriptedGateway();
  private final OutcryClient client = OutcryClient.connect(gateway.address());

  @AfterEach
  void close() {
    client.close();
    gateway.close();
  }

  @Test
  void outOfReachIsTheAnswerToAFirstAttempt() {
    var result = client.treasury().submitAsync(Movement.getDefaultInstance());
    answer(OUT_OF_REACH);

    assertThat(result.join()).isEqualTo(OUT_OF_REACH);
  }

  @Test
  void outOfReachIsNoAnswerWhileAFailedAttemptMayStillRun() {
    var done = SubmitMovementResponse.newBuilder().setRepeated(true).build();
    var result = client.treasury().submitAsync(Movement.getDefaultInstance());
    gateway.accept(TreasuryServiceGrpc.getSubmitMovementMethod()).end(Status.UNAVAILABLE);
    answer(OUT_OF_REACH);
    answer(OUT_OF_REACH);
    answer(done);

    assertThat(result.join()).isEqualTo(done);
  }

  private void answer(SubmitMovementResponse response) {
    gateway.accept(TreasuryServiceGrpc.getSubmitMovementMethod()).send(response).end(Status.OK);
  }
}
