package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

/** The orders that expire, by instant and then arrival. DAY orders are apart, for the close. */
final class ExpiryQueue {
  private final OrderHeap day = new OrderHeap();
  private final OrderHeap dated = new OrderHeap();

  void add(LiveOrder order) {
    OrderExtension extras = order.extras;
    heapOf(order).add(extras.expiryTicket, order, extras.expireAt, order.arrival);
  }

  void remove(LiveOrder order) {
    heapOf(order).remove(order.extras.expiryTicket);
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

  private OrderHeap heapOf(LiveOrder order) {
    return OrderFlags.is(order.traits, TimeInForce.DAY) ? day : dated;
  }
}
