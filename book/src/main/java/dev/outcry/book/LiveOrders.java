package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

/**
 * Every order from its acceptance to its end, and all that must stay in step with it: the index,
 * its account, its queue, its stop and its expiry.
 */
final class LiveOrders {
  final OrderPool pool = new OrderPool();
  final OrderIndex index = new OrderIndex();
  final AccountTable accounts = new AccountTable();
  final StopOrders stops = new StopOrders();
  final ExpiryQueue expiries = new ExpiryQueue();
  final BookListener listener;
  final SharedCounter entries = new SharedCounter();
  long lastArrival;
  private final BookSide[] sides;

  /** The open quantity of all live orders, by side. It bounds every other sum of quantities. */
  private final OpenQuantity all = new OpenQuantity();

  LiveOrders(long tick, BookListener listener) {
    this.listener = listener;
    sides =
        new BookSide[] {
          new BookSide(Side.BUY, tick, entries, listener),
          new BookSide(Side.SELL, tick, entries, listener)
        };
  }

  BookSide side(Side side) {
    return sides[side.index()];
  }

  BookSide sideOf(LiveOrder order) {
    return sides[OrderFlags.sideIndex(order.traits)];
  }

  /** Returns the side that an order with these traits trades with. */
  BookSide opposite(int traits) {
    return sides[OrderFlags.sideIndex(traits) ^ 1];
  }

  long openQuantity(int sideIndex) {
    return all.open(sideIndex);
  }

  /** Makes a new order live. It is in no queue yet. */
  LiveOrder add(NewOrder terms) {
    LiveOrder order = pool.acquire(accounts.obtain(terms.account), terms);
    if (OrderFlags.canRest(terms.traits) || order.has(OrderFlags.WAITING)) {
      index.add(order);
      arrive(order, ++lastArrival);
    } else {
      order.traits |= OrderFlags.PASSING;
      order.arrival = ++lastArrival;
    }
    return order;
  }

  /** Takes an order out of its queue, and has it arrive anew with other terms. */
  void renew(LiveOrder order, NewOrder terms, long openQuantity) {
    depart(order);
    pool.rewrite(order, terms, openQuantity);
    arrive(order, ++lastArrival);
  }

  /** Has a stop that {@link StopOrders#nextTriggered} gave arrive anew as an ordinary order. */
  void trigger(LiveOrder order) {
    pool.disarm(order);
    depart(order);
    arrive(order, ++lastArrival);
    listener.triggered(order);
  }

  void end(LiveOrder order, EndReason reason) {
    if (!order.has(OrderFlags.PASSING)) {
      depart(order);
      index.remove(order);
    }
    order.traits |= OrderFlags.ENDED;
    listener.ended(order, reason);
    pool.release(order);
  }

  /** Lowers the open and total quantity, reserve first. Ends the order if nothing would be left. */
  void reduce(LiveOrder order, long by, EndReason reason) {
    long left = order.open - by;
    if (left <= 0) {
      end(order, reason);
      return;
    }
    order.total -= by;
    if (!order.isResting()) {
      lower(order, by);
    } else {
      long shown = order.showing();
      sideOf(order).shrink(order, by, Math.min(shown, left));
      lower(order, by);
      sideOf(order).publish(order, shown);
    }
    listener.changed(order);
  }

  /** Moves quantity from an order into its account's position. */
  void fill(LiveOrder order, long quantity) {
    Invariant.check(quantity > 0 && quantity <= order.open, "a fill exceeds its order");
    lower(order, quantity).position += quantity * OrderFlags.direction(order.traits);
  }

  /** Enters an indexed order as its account's newest, and sets its stop and expiry. */
  void arrive(LiveOrder order, long arrival) {
    AccountState account = order.owner;
    order.arrival = arrival;
    order.older = account.newest;
    order.newer = NIL;
    if (account.orders++ == 0) {
      account.oldest = order;
    } else {
      account.newest.newer = order;
    }
    account.newest = order;
    int traits = order.traits;
    addOpen(account, traits, order.open);
    if (OrderFlags.has(traits, OrderFlags.WAITING)) {
      stops.add(order);
    }
    if (OrderFlags.has(traits, OrderFlags.EXPIRES)) {
      expiries.add(order);
    }
  }

  private void depart(LiveOrder order) {
    int traits = order.traits;
    if (order.isResting()) {
      sideOf(order).leave(order);
    } else if (OrderFlags.has(traits, OrderFlags.WAITING)) {
      stops.remove(order);
    }
    if (OrderFlags.has(traits, OrderFlags.EXPIRES)) {
      expiries.remove(order);
    }
    AccountState account = order.owner;
    LiveOrder older = order.older;
    LiveOrder newer = order.newer;
    if (older == NIL) {
      account.oldest = newer;
    } else {
      older.newer = newer;
    }
    if (newer == NIL) {
      account.newest = older;
    } else {
      newer.older = older;
    }
    account.orders--;
    addOpen(account, traits, -order.open);
  }

  private AccountState lower(LiveOrder order, long by) {
    AccountState account = order.owner;
    order.open -= by;
    if (!order.has(OrderFlags.PASSING)) {
      addOpen(account, order.traits, -by);
    }
    return account;
  }

  private void addOpen(AccountState account, int traits, long quantity) {
    account.addOpen(OrderFlags.sideIndex(traits), quantity);
    all.addOpen(OrderFlags.sideIndex(traits), quantity);
  }
}
