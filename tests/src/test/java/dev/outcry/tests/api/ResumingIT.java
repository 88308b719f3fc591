package dev.outcry.tests.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.LocalBook;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.RandomFlow;
import dev.outcry.tests.cluster.Server;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.v1.Trade;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The SDK and the real gateway, with the connection cut or the gateway lost. */
class ResumingIT extends OwnMarket {
  private final Relay relay = new Relay();
  private final OutcryClient distant = relay.connect();
  private final Recorder heard = new Recorder();

  @AfterEach
  void closeRelay() throws IOException {
    distant.close();
    relay.close();
  }

  @Test
  void aStreamThatKeepsBreakingSeesWhatAnUnbrokenOneSees() {
    Runnable cut =
        () -> {
          relay.cut();
          relay.mend();
        };
    tradeThrough(distant, Collections.nCopies(9, cut));
  }

  @Test
  void aFrozenAKilledAndAStoppedGatewayAreLeftForAnother(@TempDir Path folder) {
    try (Cluster cluster = new Cluster(folder)) {
      Map<String, Server> gateways = new HashMap<>();
      Stream.generate(
              () ->
                  cluster.start(
                      "gateway",
                      "--kafka",
                      SharedExchange.get().kafka(),
                      "--port",
                      Cluster.freePort()))
          .limit(3)
          .toList()
          .forEach(gateway -> gateways.put(gateway.grpc(), gateway));
      Supplier<Server> inUse = () -> gateways.get(heard.gateway);
      AtomicReference<Server> frozen = new AtomicReference<>();
      Runnable freeze =
          () -> {
            frozen.set(inUse.get());
            frozen.get().pause();
          };
      // The frozen one wakes with old requests in hand, while the stream is busy elsewhere.
      Runnable kill =
          () -> {
            inUse.get().kill();
            frozen.get().resume();
          };
      try (OutcryClient roaming =
          OutcryClient.builder()
              .gateways(List.copyOf(gateways.keySet()))
              .timeout(Endpoints.PATIENCE)
              .connect()) {
        tradeThrough(roaming, List.of(freeze, kill, () -> inUse.get().stop()));
      }
    }
  }

  /** Sends more than a window's worth after each fault, so that each forces a resume. */
  private void tradeThrough(OutcryClient unlucky, List<Runnable> faults) {
    Recorder witness = new Recorder();
    client.openStream(StreamSettings.defaults().withAccounts(alice.name(), bob.name()), witness);
    List<Trade> trades = new CopyOnWriteArrayList<>();
    unlucky.market(symbol).subscribeTrades(trades::add);
    LocalBook book = unlucky.market(symbol).subscribeBook();
    OrderStream stream = unlucky.openStream(StreamSettings.defaults().withWindow(500), heard);
    RandomFlow flow = new RandomFlow(market, 7);
    int requests = 1100 * faults.size() + 1000;
    for (int i = 1; i <= requests; i++) {
      stream.send(flow.next(alice, bob));
      if (i % 1100 == 0) {
        faults.get(i / 1100 - 1).run();
      }
    }
    stream.flush();

    assertThat(heard.connections).hasValueGreaterThan(faults.size());
    assertThat(heard.outcomes)
        .extracting(Outcome::getTag)
        .isEqualTo(LongStream.rangeClosed(1, requests).boxed().toList());
    assertThat(heard.outcomes)
        .noneMatch(
            outcome -> outcome.getRejectReason() == RejectReason.REJECT_REASON_DUPLICATE_ORDER_ID);
    eventually().until(() -> witness.reports.size() >= heard.reports.size());
    assertThat(List.copyOf(heard.reports)).isEqualTo(List.copyOf(witness.reports));
    long fills = heard.reports.stream().filter(Report::hasFill).count();
    eventually().until(() -> trades.size() >= fills / 2);
    assertThat(trades)
        .extracting(Trade::getTradeId)
        .isEqualTo(LongStream.rangeClosed(1, fills / 2).boxed().toList());
    eventually().until(() -> book.isCurrent() && book.sequence() == market.depth(1).getSequence());
  }

  @Test
  void aFillThatHappenedWhileAwayIsDelivered() {
    OrderStream stream = distant.openStream(StreamSettings.defaults(), heard);
    stream.submit(market.sell("5").limit("100").id(1).toRequest(alice.name())).join();
    relay.cut();
    bob.submit(market.buy("2").atMarket());
    CompletableFuture<SubmitResponse> retried =
        distant.account(bob.name()).submitAsync(market.buy("1").atMarket());
    relay.mend();

    assertThat(retried.join().getFillsCount()).isEqualTo(1);
    eventually()
        .untilAsserted(
            () ->
                assertThat(heard.story(1))
                    .containsExactly("accepted", "fill 2, 3 open", "fill 1, 2 open"));
  }

  @Test
  void cancelOnDisconnectTakesOnlyTheStreamsOrders() {
    alice.submit(market.buy("1").limit("98").id(1));
    OrderStream stream =
        distant.openStream(
            StreamSettings.defaults().withCancelOnDisconnect(Duration.ofSeconds(60)), heard);
    stream.submit(market.buy("1").limit("99").id(2).toRequest(alice.name())).join();
    relay.cut();
    eventually().untilAsserted(() -> assertThat(resting()).containsExactly("buy 1 at 98.00 #1"));
    relay.mend();
    eventually()
        .untilAsserted(
            () -> assertThat(heard.story(2)).containsExactly("accepted", "disconnected"));

    stream.submit(market.buy("1").limit("99").id(3).toRequest(alice.name())).join();
    assertThat(resting()).hasSize(2);
    stream.close();
    eventually().untilAsserted(() -> assertThat(resting()).containsExactly("buy 1 at 98.00 #1"));
  }

  @Test
  void aDeadAddressIsPassedOver() {
    try (OutcryClient two =
        OutcryClient.connect(Cluster.freeAddresses(1).get(0), SharedExchange.get().grpc())) {
      assertThat(two.instrument(symbol)).isEqualTo(client.instrument(symbol));
    }
  }

  @Test
  void aListenerMayAnswerAReportThoughTheWindowIsFull() {
    CompletableFuture<OrderStream> self = new CompletableFuture<>();
    OrderListener canceller =
        new OrderListener() {
          @Override
          public void onReport(Report report) {
            if (report.getType() == ReportType.REPORT_TYPE_ACCEPTED) {
              self.join()
                  .send(market.cancel(report.getOrder().getOrderId()).toRequest(alice.name()));
            }
          }
        };
    self.complete(client.openStream(StreamSettings.defaults().withWindow(1), canceller));
    self.join().send(market.buy("1").limit("99").toRequest(alice.name()));
    self.join().flush();
    assertThat(resting()).isEmpty();
  }
}
