package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;
import static dev.outcry.book.OrderBook.NONE;

/**
 * Checks an order against the instrument's maximum notional, without changing the book. An order's
 * notional is the trades that it would make on entry, at their prices, plus what would rest, at its
 * own price. The walk here must agree with {@link ContinuousMatching}.
 */
final class NotionalCap {
  /** Stands for any notional that passes 64 bits. */
  private static final long TOO_LARGE = -1;

  private final MarketState market;
  private final LiveOrders orders;
  private final NewOrder triggered = new NewOrder();

  /** The notional of the last order that was valued exactly, as every market order is. */
  long lastExactValue;

  /** The quantity that the order being valued has yet to trade or lose. */
  private long left;

  NotionalCap(MarketState market, LiveOrders orders) {
    this.market = market;
    this.orders = orders;
  }

  /**
   * Checks terms that are otherwise valid.
   *
   * @param open how much of the terms' quantity is still to trade
   * @param replaced the live order that these terms would take the place of, or NIL
   */
  Verdict check(NewOrder terms, long open, LiveOrder replaced) {
    // A limit order trades between the best opposite price and its own, so this upper bound settles
    // most orders. The bitwise or is at least the larger of the two, and needs no branch.
    long highest = Math.abs(terms.price) | Math.abs(orders.opposite(terms.flags).best().price);
    return OrderFlags.has(terms.flags, OrderFlags.MARKET | OrderFlags.WAITING)
            || exceedsCap(product(highest, terms.quantity))
        ? checkExactly(terms, open, replaced)
        : Verdict.ACCEPTED;
  }

  /** Checks a stop that has just been triggered, which trades even as an auction ends. */
  boolean allowsTriggered(LiveOrder stop) {
    stop.copyTermsTo(triggered);
    return !exceedsCap(valueOnEntry(triggered, stop.open, NIL));
  }

  /**
   * Returns how much a market order could take from a book of positive prices for this notional.
   * Orders that self-trade prevention would meet are left out, so the order trades no more than
   * this, and at no worse prices.
   */
  long quantityFor(NewOrder terms, long notional) {
    BookSide opposite = orders.opposite(terms.flags);
    long limitRank = market.limitRank(terms.flags, terms.price);
    AccountState owner = orders.accounts.peek(terms.account);
    long budget = notional;
    long quantity = 0;
    for (PriceLevel level = opposite.best();
        level.exists()
            && opposite.rank(level.price) <= limitRank
            && level.price > 0
            && level.price <= budget;
        level = opposite.next(level)) {
      left = budget / level.price;
      long taken =
          owner.mayMeetOwnOrder(terms.flags)
              ? takeAroundOwnOrders(level, owner, SelfTradePrevention.CANCEL_RESTING, NIL)
              : take(level.open);
      quantity += taken;
      budget -= taken * level.price;
    }
    return quantity;
  }

  private Verdict checkExactly(NewOrder terms, long open, LiveOrder replaced) {
    lastExactValue = value(terms, open, replaced);
    if (exceedsCap(lastExactValue)) {
      return market.rules.maxNotional() == Long.MAX_VALUE
          ? Verdict.OVERFLOW
          : Verdict.NOTIONAL_TOO_LARGE;
    }
    return terms.price != NONE && product(terms.price, terms.quantity) == TOO_LARGE
        ? Verdict.OVERFLOW
        : Verdict.ACCEPTED;
  }

  /** The test of rules version 1: the whole quantity at one price, whatever the book holds. */
  Verdict checkAtOnePrice(NewOrder terms) {
    long price = terms.price == NONE ? terms.stopPrice : terms.price;
    if (price == NONE) {
      PriceLevel best = orders.opposite(terms.flags).best();
      price = best.exists() ? best.price : 0;
    }
    return exceedsCap(product(price, terms.quantity))
        ? Verdict.NOTIONAL_TOO_LARGE
        : Verdict.ACCEPTED;
  }

  private long value(NewOrder terms, long open, LiveOrder replaced) {
    if (OrderFlags.has(terms.flags, OrderFlags.WAITING)) {
      return product(priceOfStop(terms), open);
    }
    return market.phase == Phase.AUCTION
        ? product(terms.price, open)
        : valueOnEntry(terms, open, replaced);
  }

  /** Returns an incoming order's notional, but stops counting once that is over the cap. */
  private long valueOnEntry(NewOrder terms, long open, LiveOrder replaced) {
    int flags = terms.flags;
    BookSide opposite = orders.opposite(flags);
    long limitRank = market.limitRank(flags, terms.price);
    if (!opposite.isReachedBy(limitRank)) {
      return OrderFlags.canRest(flags) ? product(terms.price, open) : 0;
    }
    AccountState owner = orders.accounts.peek(terms.account);
    if (OrderFlags.is(flags, TimeInForce.FOK)
        && !opposite.liquidity.wouldFill(
            owner, flags, open, limitRank, market.rules.allocation())) {
      return 0;
    }
    left = open;
    long traded = valueOfTrades(flags, owner, limitRank, replaced);
    return OrderFlags.canRest(flags) ? sum(traded, product(terms.price, left)) : traded;
  }

  /** A waiting stop is expected to trade at its stop price if it can, or else to rest. */
  private static long priceOfStop(NewOrder terms) {
    if (terms.price == NONE) {
      return terms.stopPrice;
    }
    int direction = OrderFlags.direction(terms.flags);
    return terms.price * direction >= terms.stopPrice * direction
        ? Math.max(Math.abs(terms.price), Math.abs(terms.stopPrice))
        : terms.price;
  }

  private long valueOfTrades(int flags, AccountState owner, long limitRank, LiveOrder replaced) {
    BookSide opposite = orders.opposite(flags);
    boolean mayMeetOwn = owner.mayMeetOwnOrder(flags);
    long value = 0;
    for (PriceLevel level = opposite.best();
        left > 0 && !exceedsCap(value) && level.exists() && opposite.rank(level.price) <= limitRank;
        level = opposite.next(level)) {
      // A replace that changes side does not meet the order that it cancels.
      LiveOrder absent = replaced != NIL && replaced.level == level ? replaced : NIL;
      long quantity =
          mayMeetOwn
              ? takeAroundOwnOrders(level, owner, OrderFlags.prevention(flags), absent)
              : take(level.open - absent.open);
      value = sum(value, product(level.price, quantity));
    }
    return value;
  }

  /** Returns how much would trade at a level where self-trade prevention may act. */
  private long takeAroundOwnOrders(
      PriceLevel level, AccountState owner, SelfTradePrevention mode, LiveOrder absent) {
    // At a level that is shared pro rata, self-trade prevention acts before any trade.
    boolean shared =
        market.rules.allocation() == Allocation.PRO_RATA && left < level.shown - absent.showing();
    long traded = 0;
    long later = 0;
    for (LiveOrder order = level.first; order != NIL && left > 0; order = order.behind) {
      if (order.owner != owner) {
        long now = shared ? 0 : take(order.showing());
        traded += now;
        later += order.open - now;
      } else if (order != absent && mode != SelfTradePrevention.CANCEL_RESTING) {
        take(mode == SelfTradePrevention.DECREMENT ? order.open : left);
      }
    }
    return traded + take(later);
  }

  private long take(long offered) {
    long taken = Math.min(left, offered);
    left -= taken;
    return taken;
  }

  private boolean exceedsCap(long notional) {
    return Long.compareUnsigned(notional, market.rules.maxNotional()) > 0;
  }

  private static long product(long price, long quantity) {
    long size = Math.abs(price);
    long product = size * quantity;
    return Math.multiplyHigh(size, quantity) != 0 || product < 0 ? TOO_LARGE : product;
  }

  private static long sum(long a, long b) {
    return (a | b | (a + b)) < 0 ? TOO_LARGE : a + b;
  }
}
