package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.ArrayDeque;

/** Keeps ended orders and their extras for reuse, so that a warm book allocates nothing. */
final class OrderPool {
  private final ArrayDeque<OrderExtension> spareExtras = new ArrayDeque<>(0);
  private LiveOrder free = NIL;

  /** Returns an order with these terms, all open, that is linked to nothing. */
  LiveOrder acquire(AccountState owner, NewOrder terms) {
    LiveOrder order = free;
    if (order == NIL) {
      order = new LiveOrder();
      order.level = PriceLevel.NONE;
    } else {
      free = order.chain;
    }
    order.id = terms.id;
    order.owner = owner;
    write(order, terms, terms.quantity);
    return order;
  }

  /** Gives an order new terms. */
  void rewrite(LiveOrder order, NewOrder terms, long open) {
    releaseExtras(order);
    write(order, terms, open);
  }

  /** Turns a waiting stop into an ordinary order. */
  void disarm(LiveOrder order) {
    if (!order.has(OrderFlags.EXTRAS & ~OrderFlags.WAITING)) {
      releaseExtras(order);
    }
    order.traits &= ~OrderFlags.WAITING;
  }

  void release(LiveOrder order) {
    releaseExtras(order);
    order.chain = free;
    free = order;
  }

  private void write(LiveOrder order, NewOrder terms, long open) {
    order.assign(terms, open);
    if (order.has(OrderFlags.EXTRAS)) {
      OrderExtension extras = spareExtras.isEmpty() ? new OrderExtension() : spareExtras.pop();
      extras.display = terms.display;
      extras.stopPrice = terms.stopPrice;
      extras.expireAt = terms.expireAt;
      order.extras = extras;
    }
  }

  private void releaseExtras(LiveOrder order) {
    if (order.has(OrderFlags.EXTRAS)) {
      spareExtras.push(order.extras);
    }
  }
}
