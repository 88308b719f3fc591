package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.math.BigInteger;

/** Divides an incoming order among a level's orders, in proportion to their visible sizes. */
final class ProRata {
  private final TradeExecutor trades;
  private final long lot;

  ProRata(TradeExecutor trades, long lot) {
    this.trades = trades;
    this.lot = lot;
  }

  /** Trades at most the level's visible quantity, in one trade with each order that shares it. */
  void share(LiveOrder incoming, PriceLevel level) {
    long levelShown = level.shown;
    long quantity = Math.min(incoming.open, levelShown);
    if (quantity == 0) {
      return;
    }
    long remainder = quantity - sumOfShares(quantity, level);
    LiveOrder resting = level.first;
    for (long left = quantity; left > 0; ) {
      Invariant.check(resting != NIL, "a level shows more than its orders do");
      LiveOrder behind = resting.behind;
      long shown = resting.showing();
      long share = shareOf(quantity, shown, levelShown);
      long extra = Math.min(remainder, shown - share);
      if (share + extra > 0) {
        trades.hit(incoming, resting, share + extra);
      }
      remainder -= extra;
      left -= share + extra;
      resting = behind;
    }
  }

  private long sumOfShares(long quantity, PriceLevel level) {
    // When even the largest share rounds to nothing, a deep level need not be walked.
    if (shareOf(quantity, Math.min(level.maxShown, level.shown), level.shown) == 0) {
      return 0;
    }
    long sum = 0;
    level.maxShown = 0;
    for (LiveOrder order = level.first; order != NIL; order = order.behind) {
      sum += shareOf(quantity, order.showing(), level.shown);
      level.maxShown = Math.max(level.maxShown, order.showing());
    }
    return sum;
  }

  private long shareOf(long quantity, long shown, long levelShown) {
    long product = quantity * shown;
    long exact =
        Math.multiplyHigh(quantity, shown) == 0 && product >= 0
            ? product / levelShown
            : BigInteger.valueOf(quantity)
                .multiply(BigInteger.valueOf(shown))
                .divide(BigInteger.valueOf(levelShown))
                .longValueExact();
    return exact - exact % lot;
  }
}
