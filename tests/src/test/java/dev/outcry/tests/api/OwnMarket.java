package dev.outcry.tests.api;

import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.RejectedException;
import dev.outcry.client.feed.FeedReader;
import dev.outcry.client.feed.FeedSettings;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Level;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Trade;
import dev.outcry.wire.EnumWords;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** Gives each test an instrument and two accounts of its own on the shared exchange. */
@Timeout(180)
public abstract class OwnMarket {
  final OutcryClient client = SharedExchange.get().connect();
  protected final String symbol = SharedExchange.unique("API");
  protected final Account alice = client.account(SharedExchange.unique("alice"));
  protected final Account bob = client.account(SharedExchange.unique("bob"));
  protected final Market market = list(terms());

  @AfterEach
  protected void disconnect() {
    client.close();
  }

  /** Prices in cents, with a tick of five. */
  final Instrument.Builder terms() {
    return Instrument.newBuilder().setSymbol(symbol).setPriceScale(2).setTick(5);
  }

  protected final Market list(Instrument.Builder terms) {
    client.putInstrument(terms.build());
    return client.market(terms.getSymbol());
  }

  /** Each resting order as "side open at price #id", in the matcher's own order. */
  final List<String> resting() {
    List<String> orders = new ArrayList<>();
    client.forEachRestingOrder(
        symbol,
        order ->
            orders.add(
                "%s %d at %s #%d"
                    .formatted(
                        EnumWords.of(order.getSide()),
                        order.getOpen(),
                        market.units().price(order.getPrice()),
                        order.getOrderId())));
    return orders;
  }

  /** What the topic of trades holds for this instrument, now. */
  final List<Trade> publishedTrades() {
    List<Trade> trades = new ArrayList<>();
    try (FeedReader<Trade> reader = FeedReader.trades(wholeTopic())) {
      reader.forEach(trades::add);
    }
    return trades.stream().filter(trade -> trade.getSymbol().equals(symbol)).toList();
  }

  /** What the book topic holds for this instrument, now. */
  final List<BookUpdate> publishedBook() {
    List<BookUpdate> updates = new ArrayList<>();
    try (FeedReader<BookUpdate> reader = FeedReader.book(wholeTopic())) {
      reader.forEach(updates::add);
    }
    return updates.stream().filter(update -> update.getSymbol().equals(symbol)).toList();
  }

  private static FeedSettings wholeTopic() {
    return FeedSettings.of(SharedExchange.get().kafka())
        .withFromBeginning()
        .withUntilEnd()
        .withTimeout(Endpoints.PATIENCE);
  }

  protected static ConditionFactory eventually() {
    return await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(30));
  }

  static RejectReason rejection(Runnable request) {
    return catchThrowableOfType(RejectedException.class, request::run).reason();
  }

  static Level level(long price, long quantity, int orders) {
    return Level.newBuilder().setPrice(price).setQuantity(quantity).setOrders(orders).build();
  }
}
