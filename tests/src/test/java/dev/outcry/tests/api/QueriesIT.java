package dev.outcry.tests.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.outcry.client.Market;
import dev.outcry.client.NewOrder;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.EstimateImpactResponse;
import dev.outcry.v1.GetOrderResponse;
import dev.outcry.v1.GetQuoteResponse;
import dev.outcry.v1.GetVolumeResponse;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Order;
import dev.outcry.v1.Position;
import dev.outcry.v1.QueueEntry;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.v1.SubmitResponse;
import io.grpc.Status;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QueriesIT extends OwnMarket {
  @Test
  void publicAnswersRevealNoAccountStopOrReserve() {
    alice.submit(market.buy("500").limit("99").iceberg("5").id(1));
    alice.submit(market.buy("2").limit("99").id(2));
    alice.submit(market.buy("3").limit("98").id(3));
    alice.submit(market.sell("4").limit("101").id(4));
    alice.submit(market.sell("777").limit("90").stop("95").id(5));
    bob.submit(market.buy("1").atMarket());

    assertThat(market.depth(10).getBidsList())
        .containsExactly(level(9900, 7, 2), level(9800, 3, 1));
    assertThat(market.depth(10).getAsksList()).containsExactly(level(10100, 3, 1));
    assertThat(market.quote())
        .extracting(
            GetQuoteResponse::getBid,
            GetQuoteResponse::getSpread,
            quote -> new BigDecimal(quote.getMid()).intValueExact())
        .containsExactly(level(9900, 7, 2), "2.00", 100);
    assertThat(market.volumeAt(new BigDecimal(99)).getBidQuantity()).isEqualTo(7);
    assertThat(market.volumeBetween(new BigDecimal(200), BigDecimal.ONE))
        .isEqualTo(
            GetVolumeResponse.newBuilder()
                .setBidQuantity(10)
                .setBidOrders(3)
                .setAskQuantity(3)
                .setAskOrders(1)
                .build());
    EstimateImpactResponse impact = market.impact(Side.SIDE_SELL, new BigDecimal(400));
    assertThat(impact)
        .extracting(EstimateImpactResponse::getQuantity, EstimateImpactResponse::getWorstPrice)
        .containsExactly(10L, 9800L);
    assertThat(impact.getAveragePrice()).isEqualTo("98.70");

    List<StreamQueueResponse> queue = new CopyOnWriteArrayList<>();
    market.subscribeQueue(queue::add).close();
    assertThat(queue.get(0).getEntriesList())
        .extracting(QueueEntry::getQuantity)
        .containsExactlyInAnyOrder(5L, 2L, 3L, 3L);
    eventually().until(() -> publishedTrades().size() == 1 && !publishedBook().isEmpty());
    List<BookUpdate> book = publishedBook();
    assertThat(
            book.stream()
                .flatMap(
                    update ->
                        Stream.concat(
                            update.getBidsList().stream(), update.getAsksList().stream())))
        .allMatch(level -> level.getQuantity() <= 7);
    assertThat(List.of(queue, book, publishedTrades(), market.trades()).toString())
        .doesNotContain("alice", "bob");
  }

  @Test
  void anAccountSeesItsOwnOrdersAndTheirPlaces() {
    bob.submit(market.buy("50").limit("99").iceberg("5").id(1));
    bob.submit(market.buy("2").limit("99").id(2));
    alice.submit(market.buy("3").limit("99").id(3));

    assertThat(alice.order(symbol, 3).orElseThrow())
        .extracting(GetOrderResponse::getOrdersAhead, GetOrderResponse::getQuantityAhead)
        .containsExactly(2, 7L);
    assertThat(alice.order(symbol, 1)).isEmpty();
    assertThat(bob.openOrders())
        .extracting(Order::getOrderId, Order::getShown)
        .containsExactly(tuple(1L, 5L), tuple(2L, 2L));
  }

  @Test
  void listingsPageAcrossInstruments() {
    Market other = list(terms().setSymbol(symbol + "b"));
    try (OrderStream stream = client.openStream(StreamSettings.defaults(), new Recorder())) {
      for (int id = 1; id <= 2100; id++) {
        stream.send(
            (id <= 1500 ? market : other).buy("1").limit("99").id(id).toRequest(alice.name()));
      }
    }

    assertThat(alice.openOrders())
        .extracting(Order::getOrderId)
        .isEqualTo(LongStream.rangeClosed(1, 2100).boxed().toList());
    assertThat(alice.openOrders(other.symbol())).hasSize(600);
    assertThat(resting()).hasSize(1500).endsWith("buy 1 at 99.00 #1500");
    assertThat(alice.positions()).extracting(Position::getOpenOrders).containsExactly(1500, 600);
    assertThat(alice.cancelAll(Side.SIDE_SELL)).isZero();
    assertThat(alice.cancelAll(Side.SIDE_UNSPECIFIED)).isEqualTo(2100);
    assertThat(alice.openOrders()).isEmpty();
  }

  @Test
  void positionsFeesTickerAndCandlesAreExact() {
    list(terms().setMakerFeePpm(-100).setTakerFeePpm(300));
    alice.submit(market.sell("10").limit("100"));
    alice.submit(market.sell("10").limit("101"));
    bob.submit(market.buy("20").atMarket());
    alice.submit(market.buy("5").limit("102"));
    assertThat(bob.submit(market.sell("5").atMarket()).getFills(0).getFee()).isEqualTo("0.153");

    assertThat(bob.position(symbol).orElseThrow())
        .extracting(
            Position::getQuantity,
            Position::getAveragePrice,
            Position::getRealizedProfit,
            Position::getTakerFees)
        .containsExactly(15L, "100.50", "7.50", "0.756");
    assertThat(alice.position(symbol).orElseThrow().getMakerFees()).isEqualTo("-0.252");
    assertThat(market.ticker().getLast()).isEqualTo(10200);
    // The trades may fall on both sides of a minute.
    assertThat(
            market.candles(1).stream()
                .mapToLong(candle -> Long.parseLong(candle.getVolume()))
                .sum())
        .isEqualTo(25);
    assertThat(market.candles(5).get(0).getOpen()).isEqualTo(10000);
  }

  @Test
  void limitsBindAnAccount() {
    alice.setLimits(
        symbol, AccountLimits.newBuilder().setMaxOpenOrders(1).setMaxPosition(10).build());
    assertThat(rejection(() -> alice.submit(market.buy("11").limit("99"))))
        .isEqualTo(RejectReason.REJECT_REASON_POSITION_LIMIT);
    alice.submit(market.buy("1").limit("99"));
    assertThat(rejection(() -> alice.submit(market.buy("1").limit("99"))))
        .isEqualTo(RejectReason.REJECT_REASON_TOO_MANY_OPEN_ORDERS);
  }

  @Test
  void anIdempotencyKeyRunsItsRequestOnce() {
    alice.submit(market.sell("10").limit("100").id(1));
    NewOrder order = market.buy("3").atMarket();
    SubmitResponse first = bob.submit(order, "key");

    assertThat(bob.submit(order, "key")).isEqualTo(first);
    assertThat(rejection(() -> bob.submit(market.buy("4").atMarket(), "key")))
        .isEqualTo(RejectReason.REJECT_REASON_IDEMPOTENCY_KEY_REUSED);
    assertThat(resting()).containsExactly("sell 7 at 100.00 #1");
  }

  @Test
  void instrumentsAreListedChangedAndDelisted() {
    InstrumentStatus listed = client.instrument(symbol);
    assertThat(client.putInstrumentIfNew(terms().setMaxQuantity(5).build())).isEqualTo(listed);
    assertThat(client.instruments()).contains(listed);
    assertThat(code(() -> list(terms().setTick(1)))).isEqualTo(Status.Code.FAILED_PRECONDITION);
    assertThat(code(() -> list(terms().setTimeZone("Nowhere/Land"))))
        .isEqualTo(Status.Code.INVALID_ARGUMENT);
    assertThat(code(() -> client.market(SharedExchange.unique("NONE"))))
        .isEqualTo(Status.Code.NOT_FOUND);

    market.delist();
    assertThat(client.instruments())
        .noneMatch(status -> status.getInstrument().getSymbol().equals(symbol));
    assertThat(client.instruments(true))
        .anyMatch(
            status -> status.getInstrument().getSymbol().equals(symbol) && status.getDelisted());
  }

  private static Status.Code code(Runnable call) {
    return catchThrowableOfType(OutcryException.class, call::run).code();
  }
}
