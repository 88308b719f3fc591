package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

/** Orders by expiry and then arrival. DAY orders have their own heap, which a close empties. */
final class ExpiryQueue {
  private final OrderHeap day = new OrderHeap();
  private final OrderHeap dated = new OrderHeap();

  void add(LiveOrder order) {
    OrderExtension extension = order.extension;
    heapOf(order).add(extension.expiryNode, order, extension.expireAt, order.arrival);
  }

  void remove(LiveOrder order) {
    heapOf(order).remove(order.extension.expiryNode);
  }

  /** Returns the order that expires first, or {@link LiveOrder#NIL}. */
  LiveOrder first() {
    if (dated.isEmpty() || (!day.isEmpty() && day.first().isBefore(dated.first()))) {
      return firstDayOrder();
    }
    return dated.first().order;
  }

  LiveOrder firstDayOrder() {
    return day.isEmpty() ? NIL : day.first().order;
  }

  void trim() {
    day.trim();
    dated.trim();
  }

  private OrderHeap heapOf(LiveOrder order) {
    return OrderFlags.is(order.flags, TimeInForce.DAY) ? day : dated;
  }
}
