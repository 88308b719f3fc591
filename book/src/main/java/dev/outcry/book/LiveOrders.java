package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import org.jspecify.annotations.Nullable;

/**
 * Adds, changes and ends orders, and keeps the structures that hold them consistent.
 *
 * <p>Between commands, a live order is in the id index and its account's list, in either a price
 * queue or the waiting stops, and in the expiry queue if it expires. It must leave all of them
 * before it returns to the pool, or they would point at whichever order reuses the object.
 */
final class LiveOrders {
  final OrderPool pool = new OrderPool();
  final OrderIndex index = new OrderIndex();
  final AccountTable accounts = new AccountTable();
  final StopOrders stops = new StopOrders();
  final ExpiryQueue expiries = new ExpiryQueue();
  final BookListener listener;
  final EntryCounter entries = new EntryCounter();
  long lastArrival;

  /** Set while a save is under way. It must be told of each change beforehand. */
  @Nullable BookSaver saver;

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
    return sides[OrderFlags.sideIndex(order.flags)];
  }

  /** Returns the side that an order with these flags trades with. */
  BookSide opposite(int flags) {
    return sides[OrderFlags.sideIndex(flags) ^ 1];
  }

  long openQuantity(int sideIndex) {
    return all.open(sideIndex);
  }

  long footprintBytes() {
    return pool.footprintBytes(index.size())
        + sides[0].footprintBytes()
        + sides[1].footprintBytes();
  }

  long heldBytes() {
    return pool.heldBytes() + sides[0].heldBytes() + sides[1].heldBytes();
  }

  void trim() {
    pool.trim();
    index.trim();
    stops.trim();
    expiries.trim();
    sides[0].trim();
    sides[1].trim();
  }

  /** Makes a new order live. It is in no queue yet. */
  LiveOrder add(NewOrder terms) {
    LiveOrder order = pool.acquire(accounts.obtain(terms.account), terms);
    if (OrderFlags.canRest(terms.flags) || order.has(OrderFlags.WAITING)) {
      index.add(order);
      arrive(order, ++lastArrival);
    } else {
      order.flags |= OrderFlags.TRANSIENT;
      order.arrival = ++lastArrival;
    }
    return order;
  }

  /** Takes an order out of its queue, and gives it new terms and a new arrival number. */
  void renew(LiveOrder order, NewOrder terms, long openQuantity) {
    depart(order);
    pool.rewrite(order, terms, openQuantity);
    arrive(order, ++lastArrival);
  }

  /** Turns a stop from {@link StopOrders#nextTriggered} into an ordinary, newly arrived order. */
  void trigger(LiveOrder order) {
    beforeChange(order);
    pool.clearStop(order);
    depart(order);
    arrive(order, ++lastArrival);
    listener.triggered(order);
  }

  void end(LiveOrder order, EndReason reason) {
    if (!order.has(OrderFlags.TRANSIENT)) {
      depart(order);
      index.remove(order);
    }
    order.flags |= OrderFlags.ENDED;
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
    listener.changing(order);
    beforeChange(order);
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
    beforeChange(order);
    lower(order, quantity).position += quantity * OrderFlags.direction(order.flags);
  }

  /** Enters an indexed order as its account's newest, and sets its stop and expiry. */
  void arrive(LiveOrder order, long arrival) {
    AccountState account = order.owner;
    beforeChange(account);
    order.arrival = arrival;
    order.older = account.newest;
    order.newer = NIL;
    if (account.orders++ == 0) {
      account.oldest = order;
    } else {
      account.newest.newer = order;
    }
    account.newest = order;
    int flags = order.flags;
    addOpen(account, flags, order.open);
    if (OrderFlags.has(flags, OrderFlags.WAITING)) {
      stops.add(order);
    }
    if (OrderFlags.has(flags, OrderFlags.EXPIRES)) {
      expiries.add(order);
    }
  }

  void beforeChange(AccountState account) {
    if (saver != null) {
      saver.beforeChange(account);
    }
  }

  private void beforeChange(LiveOrder order) {
    if (saver != null) {
      saver.beforeChange(order);
    }
  }

  private void depart(LiveOrder order) {
    if (saver != null) {
      saver.beforeLeaving(order);
    }
    int flags = order.flags;
    if (order.isResting()) {
      sideOf(order).leave(order);
    } else if (OrderFlags.has(flags, OrderFlags.WAITING)) {
      stops.remove(order);
    }
    if (OrderFlags.has(flags, OrderFlags.EXPIRES)) {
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
    addOpen(account, flags, -order.open);
  }

  private AccountState lower(LiveOrder order, long by) {
    AccountState account = order.owner;
    order.open -= by;
    if (!order.has(OrderFlags.TRANSIENT)) {
      addOpen(account, order.flags, -by);
    }
    return account;
  }

  private void addOpen(AccountState account, int flags, long quantity) {
    account.addOpen(OrderFlags.sideIndex(flags), quantity);
    all.addOpen(OrderFlags.sideIndex(flags), quantity);
  }
}
