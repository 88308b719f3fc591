package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

/** The stops that wait for a trade, and the queue of those that one has triggered. */
final class StopOrders {

  /** Keyed by stop price times direction, so that on both sides the lowest triggers first. */
  private final OrderHeap[] waiting = {new OrderHeap(), new OrderHeap()};

  /** Keyed by the round that triggered them. */
  private final OrderHeap triggered = new OrderHeap();

  private long round;
  private long highestTrade = Long.MIN_VALUE;
  private long lowestTrade = Long.MAX_VALUE;

  void add(LiveOrder order) {
    int flags = order.flags;
    long key = order.stopPrice() * OrderFlags.direction(flags);
    waiting[OrderFlags.sideIndex(flags)].add(order.extension.stopNode, order, key, order.arrival);
  }

  void remove(LiveOrder order) {
    waiting[OrderFlags.sideIndex(order.flags)].remove(order.extension.stopNode);
  }

  void trim() {
    waiting[0].trim();
    waiting[1].trim();
    triggered.trim();
  }

  void noteTrade(long price) {
    highestTrade = Math.max(highestTrade, price);
    lowestTrade = Math.min(lowestTrade, price);
  }

  /** Returns whether there was a trade since {@link #nextTriggered} was last called. */
  boolean sawTrade() {
    return lowestTrade <= highestTrade;
  }

  /**
   * Queues the stops that the trades since the last call triggered, and takes the first of the
   * queue. Returns {@link LiveOrder#NIL} if it is empty.
   */
  LiveOrder nextTriggered() {
    if (sawTrade()) {
      round++;
      trigger(waiting[Side.BUY.index()], highestTrade);
      trigger(waiting[Side.SELL.index()], -lowestTrade);
      highestTrade = Long.MIN_VALUE;
      lowestTrade = Long.MAX_VALUE;
    }
    if (triggered.isEmpty()) {
      return NIL;
    }
    OrderHeap.Node first = triggered.first();
    triggered.remove(first);
    return first.order;
  }

  private void trigger(OrderHeap side, long reached) {
    while (!side.isEmpty() && side.first().key <= reached) {
      OrderHeap.Node node = side.first();
      side.remove(node);
      triggered.add(node, node.order, round, node.order.arrival);
    }
  }
}
