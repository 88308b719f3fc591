package dev.outcry.matcher.market;

import dev.outcry.book.Side;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.QueueUpdate;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Candle;
import dev.outcry.v1.Trade;

/**
 * Collects a market's public events until its step ends or they fill a message. Only one market
 * takes a step at a time, so a partition needs one builder, and idle markets hold no buffers.
 */
final class FeedBuilder {
  static final int MAX_ENTRY_NUMBERS = 3 * 2_000;
  private static final int MAX_TRADES = 500;

  private final MarketOutput events;
  private final MarketEvents.Builder pending = MarketEvents.newBuilder();
  private final BookUpdate.Builder levels = BookUpdate.newBuilder();
  private final QueueUpdate.Builder queue = QueueUpdate.newBuilder();
  private final LevelChanges bids = new LevelChanges(true);
  private final LevelChanges asks = new LevelChanges(false);
  private boolean traded;

  FeedBuilder(MarketOutput events) {
    this.events = events;
  }

  static void addEntry(QueueUpdate.Builder queue, long entry, Side side, long price, long shown) {
    queue.addEntries(side == Side.BUY ? entry : -entry).addEntries(price).addEntries(shown);
  }

  /** Fills in all but the levels, as the market's depth stands now. */
  static BookUpdate.Builder stamp(BookUpdate.Builder update, InstrumentMarket market) {
    return update
        .setSymbol(market.symbol)
        .setSequence(market.depth.sequence)
        .setChecksum(market.depth.checksum)
        .setTimeNs(market.timeNs())
        .setPriceScale(market.scales.price())
        .setQuantityScale(market.scales.quantity());
  }

  void trade(InstrumentMarket market, Trade trade) {
    traded = true;
    if (pending.addTrades(trade).getTradesCount() == MAX_TRADES) {
      send(market);
    }
  }

  void shown(
      InstrumentMarket market,
      long entry,
      Side side,
      long price,
      long before,
      long after,
      long levelQuantity,
      int levelOrders) {
    LevelChanges changes = side == Side.BUY ? bids : asks;
    changes.add(price, before, after, levelQuantity, levelOrders);
    addEntry(queue, entry, side, price, after);
    if (changes.isFull() || queue.getEntriesCount() == MAX_ENTRY_NUMBERS) {
      send(market);
    }
  }

  /** Sends what has gathered, with the ticker and candle if anything traded. */
  void flush(InstrumentMarket market) {
    if (traded) {
      flushWithTicker(market);
    } else {
      send(market);
    }
  }

  void flushWithTicker(InstrumentMarket market) {
    traded = false;
    pending.setTicker(market.statistics.ticker());
    Candle candle = market.statistics.lastCandle();
    if (candle != null) {
      pending.setCandle(candle);
    }
    send(market);
  }

  /** Adds the market's status to the next flush. */
  void addStatus(InstrumentMarket market) {
    pending.setStatus(market.status());
  }

  private void send(InstrumentMarket market) {
    if (queue.getEntriesCount() > 0) {
      addDeltas(market);
    } else if (pending.getTradesCount() == 0 && !pending.hasStatus() && !pending.hasTicker()) {
      return;
    }
    events.publish(pending.setSymbol(market.symbol).build());
    pending.clear();
  }

  private void addDeltas(InstrumentMarket market) {
    PublishedDepth depth = market.depth;
    pending.setQueue(queue.setSequence(++depth.queueSequence).setTimeNs(market.timeNs()).build());
    queue.clear();
    depth.checksum += bids.drain(levels::addBids) + asks.drain(levels::addAsks);
    if (levels.getBidsCount() + levels.getAsksCount() > 0) {
      depth.sequence++;
      pending.setBook(stamp(levels, market).build());
      levels.clear();
    }
  }
}
