package dev.outcry.matcher.market;

import dev.outcry.book.OrderBook;
import dev.outcry.book.Side;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.QueueUpdate;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Level;
import dev.outcry.v1.SnapshotPart;

/** Publishes a whole book in parts, by level or by queue entry. Use an instance only once. */
final class BookSnapshotPublisher {
  private static final int MAX_LEVELS = 2_000;

  private final InstrumentMarket market;
  private final MarketOutput events;
  private final BookUpdate.Builder levels = BookUpdate.newBuilder();
  private final QueueUpdate.Builder queue = QueueUpdate.newBuilder();
  private int parts;
  private int levelCount;

  BookSnapshotPublisher(InstrumentMarket market, MarketOutput events) {
    this.market = market;
    this.events = events;
  }

  void publishLevels() {
    for (Side side : Side.values()) {
      market.book.levels(side, (price, shown, orders) -> addLevel(side, price, shown, orders));
    }
    sendLevels(true);
    market.depth.snapshotTaken(market.timeNs(), levelCount);
  }

  void publishQueue() {
    for (Side side : Side.values()) {
      market.book.resting(
          side,
          OrderBook.NONE,
          OrderBook.NONE,
          order -> {
            if (queue.getEntriesCount() == FeedBuilder.MAX_ENTRY_NUMBERS) {
              sendQueue(false);
            }
            FeedBuilder.addEntry(queue, order.entry(), side, order.price(), order.shown());
            return true;
          });
    }
    sendQueue(true);
  }

  private boolean addLevel(Side side, long price, long quantity, int orders) {
    if (levels.getBidsCount() + levels.getAsksCount() == MAX_LEVELS) {
      sendLevels(false);
    }
    Level level =
        Level.newBuilder().setPrice(price).setQuantity(quantity).setOrders(orders).build();
    if (side == Side.BUY) {
      levels.addBids(level);
    } else {
      levels.addAsks(level);
    }
    levelCount++;
    return true;
  }

  private void sendLevels(boolean last) {
    send(
        MarketEvents.newBuilder()
            .setBook(FeedBuilder.stamp(levels, market).setSnapshot(part(last))));
    levels.clear();
  }

  private void sendQueue(boolean last) {
    queue.setSequence(market.depth.queueSequence).setTimeNs(market.timeNs());
    send(MarketEvents.newBuilder().setQueue(queue.setSnapshot(part(last))));
    queue.clear();
  }

  private SnapshotPart part(boolean last) {
    return SnapshotPart.newBuilder().setFirst(parts++ == 0).setLast(last).build();
  }

  private void send(MarketEvents.Builder part) {
    events.publish(part.setSymbol(market.symbol).build());
  }
}
