package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

/** Matches an incoming order against the book, and then runs the stops that its trades trigger. */
final class ContinuousMatching {
  private final MarketState market;
  private final LiveOrders orders;
  private final TradeExecutor trades;
  private final ProRata proRata;
  private final NotionalCap notionalCap;

  ContinuousMatching(MarketState market, LiveOrders orders, TradeExecutor trades) {
    this.market = market;
    this.orders = orders;
    this.trades = trades;
    proRata = new ProRata(trades, market.rules.lot());
    notionalCap = new NotionalCap(market, orders);
  }

  /** Handles a new order. A stop keeps waiting, and during an auction an order only rests. */
  void enter(LiveOrder order) {
    int flags = order.flags;
    if (OrderFlags.has(flags, OrderFlags.WAITING)) {
      return;
    }
    if (market.phase == Phase.AUCTION
        || (OrderFlags.canRest(flags) && !orders.opposite(flags).isReachedBy(limitRank(order)))) {
      orders.sideOf(order).join(order);
      return;
    }
    execute(order);
    runStops();
  }

  /** Enters the triggered stops one by one, until their trades trigger no more. */
  void runStops() {
    for (LiveOrder stop = orders.stops.nextTriggered();
        stop != NIL;
        stop = orders.stops.nextTriggered()) {
      orders.trigger(stop);
      // What a stop would trade is known only now, when it enters the book.
      if (market.rulesVersion == 1 || notionalCap.allowsTriggered(stop)) {
        execute(stop);
      } else {
        orders.end(stop, EndReason.NOTIONAL_TOO_LARGE);
      }
    }
  }

  private void execute(LiveOrder order) {
    int flags = order.flags;
    BookSide opposite = orders.opposite(flags);
    long limitRank = limitRank(order);
    Allocation allocation = market.rules.allocation();
    boolean fillOrKill = OrderFlags.is(flags, TimeInForce.FOK);
    if (fillOrKill
        && !opposite.liquidity.wouldFill(order.owner, flags, order.open, limitRank, allocation)) {
      orders.end(order, EndReason.UNFILLED);
      return;
    }
    boolean alive = true;
    while (alive && order.open > 0 && opposite.isReachedBy(limitRank)) {
      PriceLevel level = opposite.best();
      alive =
          allocation == Allocation.PRICE_TIME
              ? matchFirst(order, level)
              : matchProRata(order, level);
    }
    Invariant.check(!fillOrKill || (alive && order.open == 0), "a FOK was partly filled");
    if (!alive) {
      return;
    }
    if (order.open == 0) {
      orders.end(order, EndReason.FILLED);
    } else if (OrderFlags.canRest(flags)) {
      orders.sideOf(order).join(order);
    } else {
      orders.end(order, EndReason.UNFILLED);
    }
  }

  private long limitRank(LiveOrder order) {
    return market.limitRank(order.flags, order.price());
  }

  /** Matches against the first order in a queue. Returns false if the incoming order ended. */
  private boolean matchFirst(LiveOrder incoming, PriceLevel level) {
    LiveOrder resting = level.first;
    if (OrderFlags.preventsSelfTrade(incoming.flags) && resting.owner == incoming.owner) {
      return preventSelfTrade(incoming, resting);
    }
    trades.hit(incoming, resting, Math.min(incoming.open, resting.showing()));
    return true;
  }

  /**
   * Matches against a pro-rata level. An order that covers the level takes it in queue order. A
   * smaller one first goes through self-trade prevention, and is then shared out. Returns false if
   * the incoming order ended.
   */
  private boolean matchProRata(LiveOrder incoming, PriceLevel level) {
    if (incoming.open >= level.shown) {
      boolean alive = true;
      for (int left = level.orders; left > 0 && alive && incoming.open > 0; left--) {
        alive = matchFirst(incoming, level);
      }
      return alive;
    }
    LiveOrder resting = incoming.owner.mayMeetOwnOrder(incoming.flags) ? level.first : NIL;
    while (resting != NIL) {
      LiveOrder behind = resting.behind;
      if (resting.owner == incoming.owner && !preventSelfTrade(incoming, resting)) {
        return false;
      }
      resting = behind;
    }
    proRata.share(incoming, level);
    return true;
  }

  /** Returns whether the incoming order is still live. */
  private boolean preventSelfTrade(LiveOrder incoming, LiveOrder resting) {
    SelfTradePrevention mode = OrderFlags.prevention(incoming.flags);
    if (mode == SelfTradePrevention.DECREMENT) {
      long smaller = Math.min(incoming.open, resting.open);
      boolean survives = incoming.open > smaller;
      orders.reduce(resting, smaller, EndReason.SELF_TRADE);
      orders.reduce(incoming, smaller, EndReason.SELF_TRADE);
      return survives;
    }
    if (mode != SelfTradePrevention.CANCEL_INCOMING) {
      orders.end(resting, EndReason.SELF_TRADE);
    }
    if (mode != SelfTradePrevention.CANCEL_RESTING) {
      orders.end(incoming, EndReason.SELF_TRADE);
    }
    return mode == SelfTradePrevention.CANCEL_RESTING;
  }
}
