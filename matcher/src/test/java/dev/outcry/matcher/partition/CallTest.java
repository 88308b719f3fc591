package dev.outcry.matcher.partition;

import static dev.outcry.matcher.partition.Orders.buy;
import static dev.outcry.matcher.partition.Orders.cancel;
import static dev.outcry.matcher.partition.Orders.request;
import static dev.outcry.matcher.partition.Orders.sell;
import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static dev.outcry.v1.EndReason.END_REASON_CANCELLED;
import static dev.outcry.v1.Liquidity.LIQUIDITY_TAKER;
import static dev.outcry.v1.RejectReason.REJECT_REASON_IDEMPOTENCY_KEY_REUSED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_REQUEST;
import static dev.outcry.v1.RejectReason.REJECT_REASON_TOO_MANY_IDEMPOTENCY_KEYS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Call;
import dev.outcry.log.v1.Command;
import dev.outcry.v1.MassCancel;
import dev.outcry.v1.Order;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.SubmitResponse;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CallTest {
  private static final Request ORDER = request("ann", buy(1, 5, 10));

  private final TestLog log = new TestLog("X", "Y");

  private static Command.Builder command(String owner, String key, Request request) {
    SubmitRequest.Builder submit =
        SubmitRequest.newBuilder().setRequest(request).setIdempotencyKey(key);
    return Command.newBuilder()
        .setSymbol("X")
        .setCall(Call.newBuilder().setOwner(owner).setSubmit(submit));
  }

  private SubmitResponse call(String owner, String key, Request request) {
    return log.ask("X", command(owner, key, request)).getSubmit();
  }

  @Test
  void aSpentKeyIsForgottenButOnlyAtItsOwnersWord() {
    call("a", "first", ORDER);
    Command.Builder spending = command("b", "next", request("ann", buy(2, 5, 10)));
    spending.getCallBuilder().getSubmitBuilder().addSpentKeys("first");

    log.ask("X", spending.clone());
    assertThat(call("a", "first", ORDER).hasOrder()).isTrue();

    spending.getCallBuilder().setOwner("a");
    log.ask("X", spending);
    assertThat(call("a", "first", ORDER).getRejectReason())
        .isEqualTo(RejectReason.REJECT_REASON_DUPLICATE_ORDER_ID);
  }

  @Test
  void tellsOfTheNamedOrderAndItsFirstHundredFills() {
    log.submit(
        "X", LongStream.range(0, 120).mapToObj(id -> request("bob", sell(id, 1, 10))).toList());

    SubmitResponse response = call("", "", request("ann", buy(1, 130, 10)));

    assertThat(response.getOrder())
        .extracting(Order::getAccount, Order::getFilled, Order::getOpen)
        .containsExactly("ann", 120L, 10L);
    assertThat(response.getFillsList())
        .hasSize(100)
        .allMatch(fill -> fill.getLiquidity() == LIQUIDITY_TAKER);
  }

  @Test
  void tellsHowAnOrderEndedAndWhatAMassCancelRemoved() {
    log.submit("X", ORDER, request("ann", buy(2, 5, 10)), request("ann", buy(3, 5, 10)));
    Request all =
        Request.newBuilder()
            .setAccount("ann")
            .setMassCancel(MassCancel.getDefaultInstance())
            .build();

    assertThat(call("", "", cancel("ann", 1)).getOrder().getEndReason())
        .isEqualTo(END_REASON_CANCELLED);
    assertThat(call("", "", all)).isEqualTo(SubmitResponse.newBuilder().setCancelled(2).build());
  }

  @Test
  void aKeyGivesTheFirstResultForAnHour() throws IOException {
    SubmitResponse first = call("", "k", ORDER);
    log.submit("X", cancel("ann", 1));
    log.restart();

    log.tick(START + 3_599 * SECOND);
    assertThat(call("", "k", ORDER.toBuilder().setTag(99).build())).isEqualTo(first);
    assertThat(log.reports()).isEmpty();

    log.tick(START + 3_600 * SECOND);
    call("", "k", ORDER);
    assertThat(log.reports()).hasSize(1);
  }

  @Test
  void aKeyBelongsToOneOwnerSymbolAndAccount() {
    call("desk", "k", ORDER);
    Request other = request("ann", buy(2, 5, 10));

    assertThat(call("desk", "k", other).getRejectReason())
        .isEqualTo(REJECT_REASON_IDEMPOTENCY_KEY_REUSED);
    assertThat(call("fund", "k", other).hasOrder()).isTrue();
    assertThat(call("desk", "k", request("bob", buy(2, 5, 10))).hasOrder()).isTrue();
    assertThat(log.ask("Y", command("desk", "k", other)).getSubmit().hasOrder()).isTrue();
  }

  @Test
  void aKeyOverSixtyFourBytesIsRejected() {
    assertThat(call("", "é".repeat(33), ORDER).getRejectReason())
        .isEqualTo(REJECT_REASON_INVALID_REQUEST);
  }

  @Test
  void anOwnerHasAShareOfTheKeysAndThePartitionABound() {
    useKeys("desk", UnaryCallExecutor.MAX_KEYS_PER_OWNER);
    assertThat(call("desk", "new", ORDER).getRejectReason())
        .isEqualTo(REJECT_REASON_TOO_MANY_IDEMPOTENCY_KEYS);

    useKeys("", UnaryCallExecutor.MAX_KEYS - UnaryCallExecutor.MAX_KEYS_PER_OWNER - 1);
    assertThat(call("", "last", ORDER).hasOrder()).isTrue();
    assertThat(call("fund", "new", ORDER).getRejectReason())
        .isEqualTo(REJECT_REASON_TOO_MANY_IDEMPOTENCY_KEYS);

    log.tick(START + 3_600 * SECOND);
    assertThat(call("desk", "new", cancel("ann", 1)).hasOrder()).isTrue();
  }

  private void useKeys(String owner, int count) {
    log.append(
        IntStream.range(0, count)
            .mapToObj(i -> command(owner, "k" + i, cancel("ann", 9)))
            .toArray(Command.Builder[]::new));
  }
}
