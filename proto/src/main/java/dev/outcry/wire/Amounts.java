package dev.outcry.wire;

import dev.outcry.v1.RejectReason;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Amounts of money as the API spells them: plain decimals with at most 18 places. */
public final class Amounts {
  public static final int PLACES = 18;

  /** The most that there can be of one asset. */
  public static final BigDecimal MAX_SUPPLY = BigDecimal.TEN.pow(19);

  /** No exponent, and a bounded length, so that no amount is costly to read. */
  private static final Pattern DECIMAL = Pattern.compile("-?[0-9]{1,100}(\\.[0-9]{1,100})?");

  private static final int MAX_DIGITS = 100;

  private Amounts() {}

  /** Returns why this is not a positive amount with at most so many places, or UNSPECIFIED. */
  public static RejectReason check(String amount, int places) {
    if (!DECIMAL.matcher(amount).matches()) {
      return RejectReason.REJECT_REASON_INVALID_AMOUNT;
    }
    BigDecimal value = new BigDecimal(amount);
    if (value.signum() <= 0) {
      return RejectReason.REJECT_REASON_AMOUNT_NOT_POSITIVE;
    }
    if (value.compareTo(MAX_SUPPLY) > 0) {
      return RejectReason.REJECT_REASON_AMOUNT_TOO_LARGE;
    }
    return value.stripTrailingZeros().scale() > Math.min(places, PLACES)
        ? RejectReason.REJECT_REASON_AMOUNT_TOO_PRECISE
        : RejectReason.REJECT_REASON_UNSPECIFIED;
  }

  /**
   * Spells an amount with no trailing zero. One with too many digits to write out, such as
   * 1e999999999, is spelled as a shorter one that {@link #check} refuses for the same reason.
   */
  public static String format(BigDecimal amount) {
    BigDecimal value = amount.stripTrailingZeros();
    if ((long) value.precision() - value.scale() > MAX_DIGITS) {
      value = BigDecimal.valueOf(value.signum(), 1 - MAX_DIGITS);
    } else if (value.scale() > MAX_DIGITS) {
      value = BigDecimal.valueOf(value.signum(), MAX_DIGITS);
    }
    return value.toPlainString();
  }
}
