package dev.outcry.matcher.market;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * An instrument's decimal places, and the decimal strings made with them. Prices and amounts have
 * at least the price's places, and no trailing zero beyond those.
 */
record DecimalScales(int price, int quantity) {
  /** How many places a mean has beyond the price scale. */
  static final int MEAN_PLACES = 12;

  /** Fee rates are in millionths. */
  static final int FEE_PLACES = 6;

  String volume(BigInteger units) {
    return new BigDecimal(units, quantity).toPlainString();
  }

  /** Formats a sum of prices times quantities that has {@code extraPlaces} more places. */
  String amount(BigInteger units, int extraPlaces) {
    return format(new BigDecimal(units, price + quantity + extraPlaces));
  }

  /** Formats the mean price of {@code volume}, whose notional has {@code extraPlaces} more. */
  String mean(BigInteger notional, int extraPlaces, BigInteger volume) {
    return format(
        new BigDecimal(notional, price + extraPlaces)
            .divide(new BigDecimal(volume), price + MEAN_PLACES, RoundingMode.HALF_EVEN));
  }

  /** Returns a fee exactly, with {@link #FEE_PLACES} more places than a notional. */
  BigDecimal fee(long tradePrice, long tradeQuantity, int ppm) {
    return BigDecimal.valueOf(tradePrice, price)
        .multiply(BigDecimal.valueOf(tradeQuantity, quantity))
        .multiply(BigDecimal.valueOf(ppm, FEE_PLACES));
  }

  String format(BigDecimal value) {
    BigDecimal stripped = value.stripTrailingZeros();
    return (stripped.scale() < price ? stripped.setScale(price) : stripped).toPlainString();
  }
}
