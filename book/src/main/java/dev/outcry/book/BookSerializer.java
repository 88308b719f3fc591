package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * A book as a sequence of longs: the market, each account with its orders by arrival, then each
 * side's queues. {@link BookSaver} walks the book in that order. Nothing about the layout in memory
 * is saved, so equal states save alike.
 */
final class BookSerializer {
  /** Raise this when the layout, the bits of {@link OrderFlags} or an enum's order changes. */
  private static final long VERSION = 1;

  static final long NO_MORE_ACCOUNTS = -1;

  private final MarketState market;
  private final LiveOrders orders;
  private final AccountTable accounts;
  private final NewOrder terms = new NewOrder();

  BookSerializer(MarketState market, LiveOrders orders) {
    this.market = market;
    this.orders = orders;
    accounts = orders.accounts;
  }

  @SuppressWarnings("EnumOrdinal")
  static void saveMarket(MarketState market, LiveOrders orders, LongConsumer out) {
    out.accept(VERSION);
    out.accept(market.phase.ordinal());
    out.accept(market.now);
    out.accept(market.lastPrice);
    out.accept(orders.lastArrival);
    out.accept(orders.entries.last);
    out.accept(orders.accounts.maxOpenOrders);
    out.accept(orders.accounts.maxPosition);
  }

  @SuppressWarnings("EnumOrdinal")
  void restore(LongSupplier in) {
    long version = in.getAsLong();
    if (version != VERSION) {
      throw new IllegalArgumentException("unknown version of a saved book: " + version);
    }
    market.phase = Phase.values()[below(Phase.values().length, in.getAsLong())];
    market.now = in.getAsLong();
    market.lastPrice = in.getAsLong();
    orders.lastArrival = in.getAsLong();
    orders.entries.last = in.getAsLong();
    accounts.maxOpenOrders = count(in);
    accounts.maxPosition = in.getAsLong();
    int unqueued = 0;
    for (long number = in.getAsLong(); number != NO_MORE_ACCOUNTS; number = in.getAsLong()) {
      unqueued += restoreAccount(below(OrderBook.MAX_ACCOUNTS, number), in);
    }
    for (Side side : Side.values()) {
      restoreQueues(orders.side(side), in);
      unqueued -= orders.side(side).orders();
    }
    require(unqueued == 0, "an order is in no queue");
  }

  static void saveAccount(AccountState account, LongConsumer out) {
    out.accept(account.number);
    out.accept(account.position);
    out.accept(account.maxOpenOrders);
    out.accept(account.maxPosition);
    out.accept(account.orders);
  }

  static void saveOrder(LiveOrder order, LongConsumer out) {
    out.accept(order.id);
    out.accept(order.flags);
    out.accept(order.price());
    out.accept(order.total);
    if (order.has(OrderFlags.EXTENDED)) {
      out.accept(order.display());
      out.accept(order.stopPrice());
      out.accept(order.expireAt());
    }
    out.accept(order.open);
    out.accept(order.arrival);
  }

  /** Returns how many of the account's orders belong in a queue. */
  private int restoreAccount(int number, LongSupplier in) {
    AccountState account = accounts.obtain(number);
    account.position = in.getAsLong();
    account.maxOpenOrders = count(in);
    account.maxPosition = in.getAsLong();
    int resting = 0;
    for (int left = count(in); left > 0; left--) {
      terms.id = in.getAsLong();
      terms.flags = count(in);
      terms.price = in.getAsLong();
      terms.quantity = in.getAsLong();
      if (OrderFlags.has(terms.flags, OrderFlags.EXTENDED)) {
        terms.display = in.getAsLong();
        terms.stopPrice = in.getAsLong();
        terms.expireAt = in.getAsLong();
      }
      long open = in.getAsLong();
      require(open > 0 && open <= terms.quantity, "an open quantity is impossible");
      require(orders.index.find(number, terms.id) == NIL, "an id occurs twice");
      LiveOrder order = orders.pool.acquire(account, terms);
      order.open = open;
      orders.index.add(order);
      orders.arrive(order, in.getAsLong());
      resting += order.has(OrderFlags.WAITING) ? 0 : 1;
    }
    return resting;
  }

  static void saveEntry(LiveOrder order, LongConsumer out) {
    out.accept(order.account());
    out.accept(order.id);
    out.accept(order.entry());
    out.accept(order.showing());
  }

  private void restoreQueues(BookSide side, LongSupplier in) {
    Increment tick = new Increment(market.rules.tick());
    for (int left = count(in); left > 0; left--) {
      LiveOrder order = orders.index.find(count(in), in.getAsLong());
      require(
          order != NIL && !order.isResting() && orders.sideOf(order) == side,
          "a queue names the wrong order");
      require(tick.divides(order.price()), "a price is off the tick");
      side.append(order, in.getAsLong(), in.getAsLong());
    }
  }

  private static int count(LongSupplier in) {
    return below(Integer.MAX_VALUE + 1L, in.getAsLong());
  }

  private static int below(long bound, long value) {
    require(value >= 0 && value < bound, "a number is out of range");
    return (int) value;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException("the saved book is damaged: " + otherwise);
    }
  }
}
