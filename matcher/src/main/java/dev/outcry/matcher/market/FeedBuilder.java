package dev.outcry.matcher.market;

import dev.outcry.book.OrderBook;
import dev.outcry.book.Side;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.QueueUpdate;
import dev.outcry.log.v1.View;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Candle;
import dev.outcry.v1.Level;
import dev.outcry.v1.SnapshotPart;
import dev.outcry.v1.Trade;
import java.util.function.Consumer;

/**
 * Collects a market's public events until its step ends or they fill a message, and publishes whole
 * books in parts. Only one market takes a step at a time, so a partition needs one builder, and
 * idle markets hold no buffers.
 */
final class FeedBuilder {
  private static final int MAX_ENTRY_NUMBERS = 3 * 2_000;
  private static final int MAX_LEVELS = 2_000;
  private static final int MAX_TRADES = 500;

  private final Markets.Output events;
  private final MarketEvents.Builder pending = MarketEvents.newBuilder();
  private final BookUpdate.Builder levels = BookUpdate.newBuilder();
  private final QueueUpdate.Builder queue = QueueUpdate.newBuilder();
  private final LevelChanges bids = new LevelChanges(true);
  private final LevelChanges asks = new LevelChanges(false);
  private boolean traded;

  // The parts and levels so far of the snapshot that is being published.
  private int snapshotParts;
  private int snapshotLevels;

  FeedBuilder(Markets.Output events) {
    this.events = events;
  }

  private void addEntry(long entry, Side side, long price, long shown) {
    queue.addEntries(side == Side.BUY ? entry : -entry).addEntries(price).addEntries(shown);
  }

  /** Fills in all but the levels, as the market's depth stands now. */
  private BookUpdate.Builder stampLevels(InstrumentMarket market) {
    return levels
        .setSymbol(market.symbol)
        .setSequence(market.depth.sequence)
        .setChecksum(market.depth.checksum)
        .setTimeNs(market.timeNs)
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
    addEntry(entry, side, price, after);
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
    pending.setStatus(market.status);
  }

  private void send(InstrumentMarket market) {
    if (queue.getEntriesCount() > 0) {
      addDeltas(market);
    } else if (pending.getTradesCount() == 0 && !pending.hasStatus() && !pending.hasTicker()) {
      return;
    }
    emit(market);
  }

  private void emit(InstrumentMarket market) {
    events.publish(pending.setSymbol(market.symbol).build());
    pending.clear();
  }

  private void addDeltas(InstrumentMarket market) {
    PublishedDepth depth = market.depth;
    pending.setQueue(queue.setSequence(++depth.queueSequence).setTimeNs(market.timeNs).build());
    queue.clear();
    depth.checksum += bids.drain(levels::addBids) + asks.drain(levels::addAsks);
    if (levels.getBidsCount() + levels.getAsksCount() > 0) {
      depth.sequence++;
      pending.setBook(stampLevels(market).build());
      levels.clear();
    }
  }

  /** Publishes the current state of a view, in a step in which nothing else has gathered. */
  void publish(InstrumentMarket market, View view) {
    snapshotParts = 0;
    switch (view) {
      case VIEW_DEPTH -> publishLevels(market);
      case VIEW_QUEUE -> publishQueue(market);
      default -> {
        addStatus(market);
        flushWithTicker(market);
      }
    }
  }

  private void publishLevels(InstrumentMarket market) {
    snapshotLevels = 0;
    for (Side side : Side.values()) {
      Consumer<Level.Builder> add = side == Side.BUY ? levels::addBids : levels::addAsks;
      market.book.levels(
          side,
          (price, shown, orders) -> {
            if (levels.getBidsCount() + levels.getAsksCount() == MAX_LEVELS) {
              sendLevels(market, false);
            }
            add.accept(Level.newBuilder().setPrice(price).setQuantity(shown).setOrders(orders));
            snapshotLevels++;
            return true;
          });
    }
    sendLevels(market, true);
    market.depth.snapshotTaken(market.timeNs, snapshotLevels);
  }

  private void publishQueue(InstrumentMarket market) {
    for (Side side : Side.values()) {
      market.book.resting(
          side,
          OrderBook.NONE,
          OrderBook.NONE,
          order -> {
            if (queue.getEntriesCount() == MAX_ENTRY_NUMBERS) {
              sendQueue(market, false);
            }
            addEntry(order.entry(), side, order.price(), order.shown());
            return true;
          });
    }
    sendQueue(market, true);
  }

  private void sendLevels(InstrumentMarket market, boolean last) {
    pending.setBook(stampLevels(market).setSnapshot(part(last)));
    levels.clear();
    emit(market);
  }

  private void sendQueue(InstrumentMarket market, boolean last) {
    queue.setSequence(market.depth.queueSequence).setTimeNs(market.timeNs);
    pending.setQueue(queue.setSnapshot(part(last)));
    queue.clear();
    emit(market);
  }

  private SnapshotPart part(boolean last) {
    return SnapshotPart.newBuilder().setFirst(snapshotParts++ == 0).setLast(last).build();
  }
}
