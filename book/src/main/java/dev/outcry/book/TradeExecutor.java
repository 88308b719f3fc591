package dev.outcry.book;

/** Carries out one trade, in continuous matching or in an uncross. */
final class TradeExecutor {
  private final MarketState market;
  private final LiveOrders orders;

  TradeExecutor(MarketState market, LiveOrders orders) {
    this.market = market;
    this.orders = orders;
  }

  /** Trades at a resting order's price, up to its visible size. Ends only the resting order. */
  void hit(LiveOrder incoming, LiveOrder resting, long quantity) {
    long shown = resting.showing();
    orders.sideOf(resting).shrink(resting, quantity, shown - quantity);
    boolean selling = incoming.has(OrderFlags.SELL);
    trade(
        selling ? resting : incoming,
        selling ? incoming : resting,
        resting.price(),
        quantity,
        selling ? Aggressor.SELL : Aggressor.BUY);
    settle(resting, shown);
  }

  /** Trades two resting orders, reserves included. An iceberg gets a fresh slice in its place. */
  void cross(LiveOrder buy, LiveOrder sell, long price, long quantity) {
    long buyShown = shrinkInPlace(buy, quantity);
    long sellShown = shrinkInPlace(sell, quantity);
    trade(buy, sell, price, quantity, Aggressor.AUCTION);
    settle(buy, buyShown);
    settle(sell, sellShown);
  }

  private long shrinkInPlace(LiveOrder order, long quantity) {
    long shownBefore = order.showing();
    BookSide side = orders.sideOf(order);
    side.shrink(order, quantity, side.freshSlice(order, order.open - quantity));
    return shownBefore;
  }

  private void trade(
      LiveOrder buy, LiveOrder sell, long price, long quantity, Aggressor aggressor) {
    orders.fill(buy, quantity);
    orders.fill(sell, quantity);
    market.lastPrice = price;
    orders.stops.noteTrade(price);
    orders.listener.traded(buy, sell, price, quantity, aggressor);
  }

  private void settle(LiveOrder resting, long shownBefore) {
    orders.sideOf(resting).publish(resting, shownBefore);
    if (resting.open == 0) {
      orders.end(resting, EndReason.FILLED);
    }
  }
}
