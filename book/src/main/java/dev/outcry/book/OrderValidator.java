package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;
import static dev.outcry.book.OrderBook.NONE;
import static dev.outcry.book.Verdict.ACCEPTED;

/** Decides whether an order may enter the book. It changes nothing. */
final class OrderValidator {
  private static final long MAX_SLICES = 1000;

  private final MarketState market;
  private final LiveOrders orders;
  private final NotionalCap notionalCap;
  private final Increment tick;
  private final Increment lot;

  OrderValidator(MarketState market, LiveOrders orders) {
    this.market = market;
    this.orders = orders;
    notionalCap = new NotionalCap(market, orders);
    tick = new Increment(market.rules.tick());
    lot = new Increment(market.rules.lot());
  }

  /**
   * Checks terms, in a book that is not halted.
   *
   * @param open how much of the terms' quantity is still to trade
   * @param replaced the live order that these terms would take the place of, or NIL
   */
  Verdict check(NewOrder terms, long open, LiveOrder replaced) {
    Verdict verdict = checkPrice(terms);
    if (verdict == ACCEPTED) {
      verdict = checkQuantity(terms);
    }
    if (verdict == ACCEPTED && hasConditions(terms.flags)) {
      verdict = checkConditions(terms, open);
    }
    if (verdict == ACCEPTED) {
      verdict = checkRisk(terms, open, replaced);
    }
    // The notional is checked late, since only this check may walk the book.
    if (verdict == ACCEPTED && market.rulesVersion > 1) {
      verdict = notionalCap.check(terms, open, replaced);
      CreditCheck credit = market.creditCheck;
      if (verdict == ACCEPTED && credit != null) {
        verdict = checkCredit(credit, terms, open, replaced);
      }
    }
    return verdict;
  }

  /** Returns the quantity that a market order could trade now for at most this notional. */
  long quantityFor(NewOrder terms, long notional) {
    long quantity = notionalCap.quantityFor(terms, notional);
    return quantity - quantity % market.rules.lot();
  }

  private Verdict checkCredit(CreditCheck credit, NewOrder terms, long open, LiveOrder replaced) {
    Side side = OrderFlags.side(terms.flags);
    boolean atMarket = OrderFlags.has(terms.flags, OrderFlags.MARKET);
    if (atMarket && side == Side.BUY && OrderFlags.has(terms.flags, OrderFlags.WAITING)) {
      return Verdict.BUY_STOP_NEEDS_LIMIT;
    }
    long notional = atMarket ? notionalCap.lastExactValue : Math.abs(terms.price) * open;
    Order old = replaced == NIL ? null : replaced;
    return credit.covers(terms.account, side, atMarket, open, notional, old)
        ? ACCEPTED
        : Verdict.INSUFFICIENT_FUNDS;
  }

  /** Checks that a quantity is a positive number of lots. */
  Verdict checkLots(long quantity) {
    if (quantity <= 0) {
      return Verdict.QUANTITY_NOT_POSITIVE;
    }
    return lot.divides(quantity) ? ACCEPTED : Verdict.QUANTITY_OFF_LOT;
  }

  private Verdict checkPrice(NewOrder terms) {
    long price = terms.price;
    if (OrderFlags.has(terms.flags, OrderFlags.MARKET)) {
      return price == NONE ? ACCEPTED : Verdict.PRICE_NOT_ALLOWED;
    }
    if (price == NONE) {
      return Verdict.PRICE_MISSING;
    }
    Verdict verdict = checkTicks(price);
    if (verdict == ACCEPTED
        && market.rules.priceBand() != 0
        && (price > market.bandEdge(1) || -price > market.bandEdge(-1))) {
      return Verdict.PRICE_OUTSIDE_BAND;
    }
    return verdict;
  }

  private Verdict checkTicks(long price) {
    if (!tick.divides(price)) {
      return Verdict.PRICE_OFF_TICK;
    }
    BookRules rules = market.rules;
    return price < rules.minPrice() || price > rules.maxPrice()
        ? Verdict.PRICE_OUT_OF_RANGE
        : ACCEPTED;
  }

  private Verdict checkQuantity(NewOrder terms) {
    long quantity = terms.quantity;
    Verdict verdict = checkLots(quantity);
    if (verdict != ACCEPTED) {
      return verdict;
    }
    BookRules rules = market.rules;
    if (quantity < rules.minQuantity() || quantity > rules.maxQuantity()) {
      return Verdict.QUANTITY_OUT_OF_RANGE;
    }
    return market.rulesVersion == 1 ? notionalCap.checkAtOnePrice(terms) : ACCEPTED;
  }

  private boolean hasConditions(int flags) {
    return OrderFlags.has(flags, OrderFlags.EXTENDED | OrderFlags.POST_ONLY)
        || needsExpiry(flags)
        || market.phase == Phase.AUCTION;
  }

  private Verdict checkConditions(NewOrder terms, long open) {
    int flags = terms.flags;
    boolean stop = OrderFlags.has(flags, OrderFlags.WAITING);
    Verdict verdict = OrderFlags.has(flags, OrderFlags.POST_ONLY) ? checkPostOnly(terms) : ACCEPTED;
    if (verdict == ACCEPTED && OrderFlags.has(flags, OrderFlags.ICEBERG)) {
      verdict = checkDisplay(terms, open);
    }
    if (verdict == ACCEPTED && stop) {
      verdict = checkStop(terms);
    }
    if (verdict != ACCEPTED) {
      return verdict;
    }
    if (needsExpiry(flags) ? terms.expireAt <= market.now : terms.expireAt != NONE) {
      return Verdict.INVALID_EXPIRY;
    }
    return market.phase == Phase.AUCTION && !stop && !OrderFlags.canRest(flags)
        ? Verdict.NOT_ALLOWED_IN_AUCTION
        : ACCEPTED;
  }

  private static boolean needsExpiry(int flags) {
    return OrderFlags.is(flags, TimeInForce.DAY) || OrderFlags.is(flags, TimeInForce.GTD);
  }

  private Verdict checkPostOnly(NewOrder terms) {
    if (!OrderFlags.canRest(terms.flags) || OrderFlags.has(terms.flags, OrderFlags.WAITING)) {
      return Verdict.INVALID_POST_ONLY;
    }
    BookSide opposite = orders.opposite(terms.flags);
    if (market.phase == Phase.AUCTION || !opposite.isReachedBy(opposite.rank(terms.price))) {
      return ACCEPTED;
    }
    // A replace that changes side does not meet the order that it cancels.
    LiveOrder first = opposite.best().first;
    if (first == orders.index.find(terms.account, terms.id)) {
      first = opposite.after(first);
    }
    return first != NIL && opposite.rank(first.price()) <= opposite.rank(terms.price)
        ? Verdict.POST_ONLY_WOULD_TRADE
        : ACCEPTED;
  }

  private Verdict checkDisplay(NewOrder terms, long open) {
    if (!OrderFlags.canRest(terms.flags) || checkLots(terms.display) != ACCEPTED) {
      return Verdict.INVALID_DISPLAY;
    }
    return (open - 1) / terms.display >= MAX_SLICES ? Verdict.TOO_MANY_SLICES : ACCEPTED;
  }

  private Verdict checkStop(NewOrder terms) {
    Verdict verdict = checkTicks(terms.stopPrice);
    int direction = OrderFlags.direction(terms.flags);
    if (verdict == ACCEPTED
        && market.lastPrice != NONE
        && market.lastPrice * direction >= terms.stopPrice * direction) {
      return Verdict.STOP_ALREADY_REACHED;
    }
    return verdict;
  }

  private Verdict checkRisk(NewOrder terms, long open, LiveOrder replaced) {
    int side = OrderFlags.sideIndex(terms.flags);
    AccountState account = orders.accounts.peek(terms.account);
    long added = open;
    if (replaced != NIL && OrderFlags.sideIndex(replaced.flags) == side) {
      added -= replaced.open;
    }
    // The position if all of the side's orders filled. The check below keeps it within 64 bits.
    long exposure = account.position * OrderFlags.direction(terms.flags) + account.open(side);
    if (added > Long.MAX_VALUE - orders.openQuantity(side)
        || (added > 0 && exposure > Long.MAX_VALUE - added)) {
      return Verdict.OVERFLOW;
    }
    if (orders.accounts.hasLimits(account)) {
      if (replaced == NIL && account.orders >= orders.accounts.maxOpenOrders(account)) {
        return Verdict.TOO_MANY_OPEN_ORDERS;
      }
      if (exposure + added > orders.accounts.maxPosition(account)) {
        return Verdict.POSITION_LIMIT;
      }
    }
    return replaced == NIL && orders.index.size() >= market.rules.maxOrders()
        ? Verdict.BOOK_FULL
        : ACCEPTED;
  }
}
