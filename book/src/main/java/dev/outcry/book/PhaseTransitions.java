package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import org.jspecify.annotations.Nullable;

/** Applies changes of phase and of time: uncrosses the book and expires orders. */
final class PhaseTransitions {
  private final MarketState market;
  private final LiveOrders orders;
  private final TradeExecutor trades;
  private final ContinuousMatching matching;

  PhaseTransitions(
      MarketState market, LiveOrders orders, TradeExecutor trades, ContinuousMatching matching) {
    this.market = market;
    this.orders = orders;
    this.trades = trades;
    this.matching = matching;
  }

  void change(Phase next) {
    if (next == Phase.OPEN || (next == Phase.CLOSE && market.phase == Phase.AUCTION)) {
      uncross();
    }
    market.phase = next;
    while (next == Phase.CLOSE && orders.expiries.firstDayOrder() != NIL) {
      orders.end(orders.expiries.firstDayOrder(), EndReason.EXPIRED);
    }
  }

  void advanceTo(long time) {
    market.now = Math.max(market.now, time);
    for (LiveOrder order = orders.expiries.first();
        order != NIL && order.expireAt() <= market.now;
        order = orders.expiries.first()) {
      orders.end(order, EndReason.EXPIRED);
    }
  }

  @Nullable Uncross indicative() {
    return UncrossPrice.find(
        orders.side(Side.BUY), orders.side(Side.SELL), market.rules.tick(), market.reference());
  }

  private void uncross() {
    Uncross uncross = indicative();
    if (uncross == null) {
      return;
    }
    for (long left = uncross.volume(); left > 0; ) {
      LiveOrder buy = orders.side(Side.BUY).best().first;
      LiveOrder sell = orders.side(Side.SELL).best().first;
      long quantity = Math.min(buy.open, sell.open);
      trades.cross(buy, sell, uncross.price(), quantity);
      left -= quantity;
    }
    Invariant.check(indicative() == null, "the book is crossed after its uncross");
    matching.runStops();
  }
}
