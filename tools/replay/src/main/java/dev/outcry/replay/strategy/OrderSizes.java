package dev.outcry.replay.strategy;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * Splits a quantity into orders from {@code min} to {@code max}. All are multiples of the lot.
 *
 * @param max null for no limit
 */
record OrderSizes(BigDecimal min, @Nullable BigDecimal max) {
  static OrderSizes at(BigDecimal price, Trader trader) {
    return new OrderSizes(trader.minQuantity(), trader.maxQuantity(price).orElse(null));
  }

  /** Whether some number of orders adds up to exactly this positive quantity. */
  boolean canSplit(BigDecimal quantity) {
    return next(quantity, quantity).signum() > 0;
  }

  /**
   * The largest order, up to {@code wanted}, that leaves a part of {@code remaining} which can
   * itself be split. Zero if there is none.
   */
  BigDecimal next(BigDecimal wanted, BigDecimal remaining) {
    BigDecimal most = max == null ? remaining : max;
    if (most.compareTo(min) < 0) {
      return BigDecimal.ZERO;
    }
    BigDecimal rest = remaining.subtract(wanted.min(most));
    // The rest takes at least so many orders, and none of them may be under the minimum.
    BigDecimal orders = rest.divide(most, 0, RoundingMode.UP);
    BigDecimal size = remaining.subtract(rest.max(orders.multiply(min)));
    return size.compareTo(min) < 0 ? BigDecimal.ZERO : size;
  }

  @Override
  public String toString() {
    return "at least "
        + min.toPlainString()
        + (max == null ? "" : " and at most " + max.toPlainString());
  }
}
