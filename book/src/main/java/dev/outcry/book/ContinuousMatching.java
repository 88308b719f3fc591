package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

/** Continuous matching: what becomes of an incoming order, and of the stops that it triggers. */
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

  /** Takes an order that has just arrived. A stop goes on waiting, and a call only collects. */
  void enter(LiveOrder order) {
    int traits = order.traits;
    if (OrderFlags.has(traits, OrderFlags.WAITING)) {
      return;
    }
    if (market.phase == Phase.AUCTION
        || (OrderFlags.canRest(traits) && !orders.opposite(traits).isReachedBy(limitRank(order)))) {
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
    int traits = order.traits;
    BookSide opposite = orders.opposite(traits);
    long limitRank = limitRank(order);
    Allocation allocation = market.rules.allocation();
    boolean fillOrKill = OrderFlags.is(traits, TimeInForce.FOK);
    if (fillOrKill
        && !opposite.lookahead.wouldFill(order.owner, traits, order.open, limitRank, allocation)) {
      orders.end(order, EndReason.UNFILLED);
      return;
    }
    boolean alive = true;
    while (alive && order.open > 0 && opposite.isReachedBy(limitRank)) {
      PriceLevel level = opposite.best();
      alive = allocation == Allocation.PRICE_TIME ? meetFirst(order, level) : meetAll(order, level);
    }
    Invariant.check(!fillOrKill || (alive && order.open == 0), "a FOK was partly filled");
    if (!alive) {
      return;
    }
    if (order.open == 0) {
      orders.end(order, EndReason.FILLED);
    } else if (OrderFlags.canRest(traits)) {
      orders.sideOf(order).join(order);
    } else {
      orders.end(order, EndReason.UNFILLED);
    }
  }

  private long limitRank(LiveOrder order) {
    return market.limitRank(order.traits, order.price());
  }

  /** Meets the first order of a queue. Returns false if that ended the incoming order. */
  private boolean meetFirst(LiveOrder incoming, PriceLevel level) {
    LiveOrder resting = level.first;
    if (OrderFlags.preventsSelfTrade(incoming.traits) && resting.owner == incoming.owner) {
      return preventSelfTrade(incoming, resting);
    }
    trades.hit(incoming, resting, Math.min(incoming.open, resting.showing()));
    return true;
  }

  /**
   * Meets a whole pro-rata level: in turn if the order covers it, else own orders first and then
   * shares. Returns false if that ended the incoming order.
   */
  private boolean meetAll(LiveOrder incoming, PriceLevel level) {
    if (incoming.open >= level.shown) {
      boolean alive = true;
      for (int left = level.orders; left > 0 && alive && incoming.open > 0; left--) {
        alive = meetFirst(incoming, level);
      }
      return alive;
    }
    LiveOrder resting = incoming.owner.mayMeetOwnOrder(incoming.traits) ? level.first : NIL;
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

  /** Returns whether the incoming order lives on. */
  private boolean preventSelfTrade(LiveOrder incoming, LiveOrder resting) {
    SelfTradePrevention mode = OrderFlags.prevention(incoming.traits);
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
