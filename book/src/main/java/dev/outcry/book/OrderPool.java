package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.ArrayDeque;

/** Keeps ended orders and extensions for reuse, so that a warm book allocates nothing. */
final class OrderPool {
  private static final OrderExtension NO_EXTENSION = new OrderExtension();

  private ArrayDeque<OrderExtension> spareExtensions = new ArrayDeque<>(0);
  private LiveOrder free = NIL;

  // How many exist, in use or spare.
  private int orders;
  private int extensions;

  /** Returns an order with these terms, all open, that is linked to nothing. */
  LiveOrder acquire(AccountState owner, NewOrder terms) {
    LiveOrder order = free;
    if (order == NIL) {
      order = new LiveOrder();
      orders++;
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
    releaseExtension(order);
    write(order, terms, open);
  }

  /** Turns a waiting stop into an ordinary order. */
  void clearStop(LiveOrder order) {
    if (!order.has(OrderFlags.EXTENDED & ~OrderFlags.WAITING)) {
      releaseExtension(order);
    }
    order.flags &= ~OrderFlags.WAITING;
  }

  void release(LiveOrder order) {
    releaseExtension(order);
    order.chain = free;
    free = order;
  }

  long footprintBytes(int liveOrders) {
    return Footprint.ofOrders(liveOrders, extensions - spareExtensions.size());
  }

  long heldBytes() {
    return Footprint.ofOrders(orders, extensions);
  }

  /** Lets all spares go. Stale links may lead to a few, so none may lead on to the others. */
  void trim() {
    while (free != NIL) {
      LiveOrder order = free;
      free = order.chain;
      order.unlink();
      orders--;
    }
    extensions -= spareExtensions.size();
    spareExtensions = new ArrayDeque<>(0);
  }

  private OrderExtension newExtension() {
    extensions++;
    return new OrderExtension();
  }

  private void write(LiveOrder order, NewOrder terms, long open) {
    order.assign(terms, open);
    if (order.has(OrderFlags.EXTENDED)) {
      OrderExtension extension = spareExtensions.isEmpty() ? newExtension() : spareExtensions.pop();
      extension.display = terms.display;
      extension.stopPrice = terms.stopPrice;
      extension.expireAt = terms.expireAt;
      order.extension = extension;
    }
  }

  private void releaseExtension(LiveOrder order) {
    if (order.has(OrderFlags.EXTENDED)) {
      spareExtensions.push(order.extension);
      order.extension = NO_EXTENSION;
    }
  }
}
