package dev.outcry.client;

import dev.outcry.v1.Instrument;
import dev.outcry.v1.RejectReason;
import java.math.BigDecimal;

/**
 * Converts between decimals and the whole numbers of the API, exactly. With a price scale of 2, a
 * price of 101.50 travels as 10150. A decimal that does not fit is refused, never rounded.
 *
 * @param priceScale the decimal places of prices
 * @param quantityScale the decimal places of quantities
 */
public record Units(int priceScale, int quantityScale) {
  /** Returns an instrument's units. */
  public static Units of(Instrument instrument) {
    return new Units(instrument.getPriceScale(), instrument.getQuantityScale());
  }

  /** Returns a price from the API as a decimal. */
  public BigDecimal price(long encoded) {
    return BigDecimal.valueOf(encoded, priceScale);
  }

  /** Returns a quantity from the API as a decimal. */
  public BigDecimal quantity(long encoded) {
    return BigDecimal.valueOf(encoded, quantityScale);
  }

  /** Returns a price times a quantity from the API as a decimal. */
  public BigDecimal notional(long encoded) {
    return BigDecimal.valueOf(encoded, priceScale + quantityScale);
  }

  /**
   * Returns a price as the API takes it.
   *
   * @throws RejectedException if it has too many decimal places, or does not fit in a long
   */
  public long encodePrice(BigDecimal price) {
    return encode(
        price,
        priceScale,
        RejectReason.REJECT_REASON_PRICE_OFF_TICK,
        RejectReason.REJECT_REASON_PRICE_OUT_OF_RANGE);
  }

  /**
   * Returns a quantity as the API takes it.
   *
   * @throws RejectedException if it has too many decimal places, or does not fit in a long
   */
  public long encodeQuantity(BigDecimal quantity) {
    return encode(
        quantity,
        quantityScale,
        RejectReason.REJECT_REASON_QUANTITY_OFF_LOT,
        RejectReason.REJECT_REASON_QUANTITY_OUT_OF_RANGE);
  }

  /**
   * Returns a price times a quantity as the API takes it.
   *
   * @throws RejectedException if it has too many decimal places, or does not fit in a long
   */
  public long encodeNotional(BigDecimal notional) {
    return encode(
        notional,
        priceScale + quantityScale,
        RejectReason.REJECT_REASON_INVALID_REQUEST,
        RejectReason.REJECT_REASON_NOTIONAL_TOO_LARGE);
  }

  private static long encode(
      BigDecimal value, int scale, RejectReason tooFine, RejectReason tooLarge) {
    if (value.scale() > scale && value.stripTrailingZeros().scale() > scale) {
      throw new RejectedException(tooFine, value + " has more than " + scale + " decimal places");
    }
    try {
      // Unlike movePointRight, this never writes out the digits of 1e999999999.
      return value.scaleByPowerOfTen(scale).longValueExact();
    } catch (ArithmeticException e) {
      throw new RejectedException(tooLarge, value + " is too large");
    }
  }
}
