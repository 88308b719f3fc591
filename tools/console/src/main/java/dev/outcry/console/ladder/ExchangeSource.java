package dev.outcry.console.ladder;

import dev.outcry.client.LocalBook;
import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Subscription;
import dev.outcry.client.Units;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Trade;
import dev.outcry.wire.EnumWords;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/** One instrument of an Outcry exchange. */
public final class ExchangeSource implements LadderSource {
  private static final int MAX_TRADES = 100;
  private static final int MAX_READS = 1000;

  private final OutcryClient client;
  private final Market market;
  private final LocalBook book;
  private final List<Subscription> subscriptions;
  private final NavigableMap<Long, Trade> tradesById = new ConcurrentSkipListMap<>();
  private volatile InstrumentStatus status = InstrumentStatus.getDefaultInstance();

  /** Takes over the client, and closes it at the end or if the subscriptions cannot be made. */
  public ExchangeSource(OutcryClient client, String symbol) {
    this.client = client;
    try {
      market = client.market(symbol);
      book = market.subscribeBook();
      subscriptions =
          List.of(
              book,
              market.subscribeStatus(update -> status = update.getStatus()),
              market.subscribeTrades(this::add));
      market.trades().forEach(this::add);
    } catch (RuntimeException e) {
      client.close();
      throw e;
    }
  }

  private void add(Trade trade) {
    tradesById.put(trade.getTradeId(), trade);
    if (tradesById.size() > MAX_TRADES) {
      tradesById.pollFirstEntry();
    }
  }

  @Override
  public LadderFrame frame(int levels) {
    // Throws if a subscription has failed.
    subscriptions.forEach(subscription -> subscription.ended().getNow(null));
    List<PriceLevel> bids;
    List<PriceLevel> asks;
    boolean current;
    long sequence;
    int reads = 0;
    // Reads again if the book changed meanwhile: sides from different moments could look crossed.
    do {
      sequence = book.sequence();
      current = book.isCurrent();
      bids = book.bids(levels);
      asks = book.asks(levels);
    } while ((book.sequence() != sequence || book.isCurrent() != current) && ++reads < MAX_READS);
    InstrumentStatus now = status;
    return new LadderFrame(
        market.symbol(),
        phase(now, market.units()),
        market.units().price(now.getInstrument().getTick()),
        current ? Optional.empty() : Optional.of("reconnecting to the exchange"),
        bids,
        asks,
        List.copyOf(tradesById.descendingMap().values()),
        book.statistics());
  }

  private static String phase(InstrumentStatus status, Units units) {
    if (status.getDelisted()) {
      return "delisted";
    }
    String phase = EnumWords.of(status.getPhase());
    return status.hasIndicative()
        ? "%s, indicative %s at %s"
            .formatted(
                phase,
                units.quantity(status.getIndicative().getVolume()).toPlainString(),
                units.price(status.getIndicative().getPrice()).toPlainString())
        : phase;
  }

  @Override
  public void close() {
    client.close();
  }
}
