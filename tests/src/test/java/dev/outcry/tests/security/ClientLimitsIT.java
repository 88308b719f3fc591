package dev.outcry.tests.security;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static dev.outcry.tests.security.Gold.SYMBOL;
import static dev.outcry.tests.security.Gold.buy;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNSPECIFIED;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.LocalBook;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.SubmitResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A gateway's limits on streams and rates. */
@Timeout(180)
class ClientLimitsIT {
  @RegisterExtension static SecuredExchange exchange = new SecuredExchange();
  private static Endpoints strict;
  private static String operator;

  @BeforeAll
  static void start() throws IOException {
    operator = exchange.key("operator");
    strict =
        exchange.startGateway(
            "--max-streams=3",
            "--key-streams=1",
            "--key-subscriptions=2",
            "--key-call-rate=20",
            "--key-request-rate=200");
  }

  @Test
  void streamsAreBoundedForEachKeyAndInAll() {
    try (OutcryClient base = exchange.connect(strict);
        OutcryClient one = base.withApiKey(exchange.key("operator"));
        OutcryClient other = base.withApiKey(operator)) {
      one.market(SYMBOL).subscribeBook();
      LocalBook second = one.market(SYMBOL).subscribeBook();
      assertExhausted(() -> one.market(SYMBOL).subscribeBook(), "may have 2 subscriptions");
      await()
          .atMost(PATIENCE)
          .ignoreExceptions()
          .until(() -> other.openStream(StreamSettings.defaults(), new OrderListener() {}) != null);
      assertExhausted(
          () -> other.openStream(StreamSettings.defaults(), new OrderListener() {}),
          "may have 1 order streams");
      assertExhausted(() -> other.market(SYMBOL).subscribeBook(), "at most 3 streams");
      second.close();
      await()
          .atMost(PATIENCE)
          .ignoreExceptions()
          .until(() -> other.market(SYMBOL).subscribeBook() != null);
    }
  }

  @Test
  void theSdkLosesNoOrderToARateLimit() {
    List<String> breaks = new CopyOnWriteArrayList<>();
    OrderListener listener =
        new OrderListener() {
          @Override
          public void onDisconnected(String reason) {
            breaks.add(reason);
          }
        };
    try (OutcryClient base = exchange.connect(strict);
        OutcryClient eve = base.withApiKey(exchange.key("trader", "eve"));
        OrderStream orders = eve.openStream(StreamSettings.defaults(), listener)) {
      int sent = 0;
      while (breaks.isEmpty() && sent < 20_000) {
        List<CompletableFuture<Outcome>> outcomes = new ArrayList<>();
        for (int i = 0; i < 150; i++) {
          outcomes.add(orders.submit(buy("eve", ++sent)));
        }
        assertThat(outcomes).allMatch(o -> o.join().getRejectReason() == REJECT_REASON_UNSPECIFIED);
      }
      assertThat(breaks).contains("an API key may make 200 requests a second");
      List<CompletableFuture<SubmitResponse>> calls = new ArrayList<>();
      for (int i = 0; i < 40; i++) {
        calls.add(eve.submitAsync(buy("eve", ++sent)));
      }
      assertThat(calls).allMatch(call -> call.join().hasOrder());
      assertThat(eve.account("eve").openOrders()).hasSize(sent);
    }
  }

  private static void assertExhausted(Runnable opening, String why) {
    assertThatThrownBy(opening::run)
        .hasMessageContaining(why)
        .isInstanceOfSatisfying(
            OutcryException.class, e -> assertThat(e.code()).isEqualTo(RESOURCE_EXHAUSTED));
  }
}
