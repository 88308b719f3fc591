package dev.outcry.backtest;

import dev.outcry.backtest.ProfitAndLoss.Total;
import dev.outcry.backtest.host.KnownDepth;
import dev.outcry.client.Units;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.replay.venue.LocalVenue;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.SnapshotPart;
import dev.outcry.v1.Trade;
import dev.outcry.wire.DepthCopy;
import java.math.BigDecimal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An exchange in memory, with the price and volume of one of its symbols. */
final class SimulatedMarket {
  final LocalVenue venue = new LocalVenue(this::follow);
  long trades;
  Total traded = Total.NONE;

  /** The mid. While a side is empty, the last mid or trade price, whichever is later. */
  @Nullable BigDecimal price;

  private final DepthCopy book = emptyBook();
  private Consumer<MarketEvents> feed = events -> {};
  private String symbol = "";
  private Units units = new Units(0, 0);

  static DepthCopy emptyBook() {
    DepthCopy copy = new DepthCopy();
    SnapshotPart whole = SnapshotPart.newBuilder().setFirst(true).setLast(true).build();
    copy.apply(BookUpdate.newBuilder().setSnapshot(whole).build());
    return copy;
  }

  static void apply(MarketEvents events, DepthCopy copy) {
    if (events.hasBook() && copy.apply(events.getBook()) != DepthCopy.Step.CURRENT) {
      throw new IllegalStateException("the engine's depth feed does not add up");
    }
  }

  /** Lists the instrument to follow, passes its events to the feed, and returns its full terms. */
  Instrument list(Instrument terms, Consumer<MarketEvents> feed) {
    this.feed = feed;
    symbol = terms.getSymbol();
    units = Units.of(terms);
    return venue.listIfNew(terms);
  }

  /** Runs what has been sent, and takes the price. */
  void settle() {
    venue.flush();
    BigDecimal mid = KnownDepth.of(book, units).mid();
    price = mid == null ? price : mid;
  }

  private void follow(MarketEvents events) {
    if (events.getSymbol().equals(symbol)) {
      apply(events, book);
      for (Trade trade : events.getTradesList()) {
        price = units.price(trade.getPrice());
        trades++;
        traded = traded.plus(units.quantity(trade.getQuantity()), price);
      }
      feed.accept(events);
    }
  }
}
