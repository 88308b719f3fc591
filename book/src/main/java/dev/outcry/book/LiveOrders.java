package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

/**
 * Every order from its acceptance to its end, and all that must stay in step with it: the index,
 * its account, its queue, its stop and its expiry.
 */
final class LiveOrders {
  final OrderPool pool = new OrderPool();
  final OrderIndex index = new OrderIndex();
  final Accounts accounts = new Accounts();
  final Stops stops = new Stops();
  final Expiries expiries = new Expiries();
  final BookListener listener;
  final Counter entries = new Counter();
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
    return sides[Traits.sideIndex(order.traits)];
  }

  /** Returns the side that an order with these traits trades with. */
  BookSide opposite(int traits) {
    return sides[Traits.sideIndex(traits) ^ 1];
  }

  long openQuantity(int sideIndex) {
    return all.open(sideIndex);
  }

  /** Makes a new order live. It is in no queue yet. */
  LiveOrder add(NewOrder terms) {
    LiveOrder order = pool.acquire(accounts.obtain(terms.account), terms);
    if (Traits.canRest(terms.traits) || order.has(Traits.WAITING)) {
      index.add(order);
      arrive(order, ++lastArrival);
    } else {
      order.traits |= Traits.PASSING;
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

  /** Has a stop that {@link Stops#nextTriggered} gave arrive anew as an ordinary order. */
  void trigger(LiveOrder order) {
    pool.disarm(order);
    depart(order);
    arrive(order, ++lastArrival);
    listener.triggered(order);
  }

  void end(LiveOrder order, EndReason reason) {
    if (!order.has(Traits.PASSING)) {
      depart(order);
      index.remove(order);
    }
    order.traits |= Traits.ENDED;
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
    lower(order, quantity).position += quantity * Traits.direction(order.traits);
  }

  /** Enters an indexed order as its account's newest, and sets its stop and expiry. */
  void arrive(LiveOrder order, long arrival) {
    Account account = order.owner;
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
    if (Traits.has(traits, Traits.WAITING)) {
      stops.add(order);
    }
    if (Traits.has(traits, Traits.EXPIRES)) {
      expiries.add(order);
    }
  }

  private void depart(LiveOrder order) {
    int traits = order.traits;
    if (order.isResting()) {
      sideOf(order).leave(order);
    } else if (Traits.has(traits, Traits.WAITING)) {
      stops.remove(order);
    }
    if (Traits.has(traits, Traits.EXPIRES)) {
      expiries.remove(order);
    }
    Account account = order.owner;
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

  private Account lower(LiveOrder order, long by) {
    Account account = order.owner;
    order.open -= by;
    if (!order.has(Traits.PASSING)) {
      addOpen(account, order.traits, -by);
    }
    return account;
  }

  private void addOpen(Account account, int traits, long quantity) {
    account.addOpen(Traits.sideIndex(traits), quantity);
    all.addOpen(Traits.sideIndex(traits), quantity);
  }
}
