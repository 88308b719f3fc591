package dev.outcry.matcher.ledger;

import com.google.protobuf.ByteString;
import dev.outcry.log.LogAmounts;
import java.math.BigInteger;
import java.nio.ByteBuffer;

/**
 * A signed 128-bit count of 10^-18, changed in place so that trading allocates nothing. It holds
 * seventeen times an asset's largest supply. A sum that passes that throws, and never wraps.
 */
public final class Amount {
  private static final long LOW_HALF = 0xFFFF_FFFFL;

  long high;
  long low;

  public Amount() {}

  public Amount(BigInteger value) {
    high = value.shiftRight(Long.SIZE).longValueExact();
    low = value.longValue();
  }

  public Amount setProduct(long a, long b) {
    high = Math.multiplyHigh(a, b);
    low = a * b;
    return this;
  }

  public Amount add(Amount other) {
    long sum = low + other.low;
    high = Math.addExact(high, other.high + (Long.compareUnsigned(sum, low) < 0 ? 1 : 0));
    low = sum;
    return this;
  }

  public Amount subtract(Amount other) {
    long borrow = Long.compareUnsigned(low, other.low) < 0 ? 1 : 0;
    high = Math.subtractExact(high, other.high + borrow);
    low -= other.low;
    return this;
  }

  /** Divides by a positive number, and rounds away from zero or toward it. */
  public Amount divide(int divisor, boolean awayFromZero) {
    if (divisor == 1) {
      return this;
    }
    if (high < 0) {
      return negate().divide(divisor, awayFromZero).negate();
    }
    // Long division in 32-bit digits, so that each step fits in a long.
    long upper = (high % divisor) << Integer.SIZE | low >>> Integer.SIZE;
    long lower = (upper % divisor) << Integer.SIZE | (low & LOW_HALF);
    high /= divisor;
    low = (upper / divisor) << Integer.SIZE | lower / divisor;
    if (awayFromZero && lower % divisor != 0 && ++low == 0) {
      high++;
    }
    return this;
  }

  private Amount negate() {
    low = -low;
    high = low == 0 ? -high : ~high;
    return this;
  }

  public boolean isNegative() {
    return high < 0;
  }

  public boolean isZero() {
    return (high | low) == 0;
  }

  public boolean isLessThan(Amount other) {
    return high == other.high ? Long.compareUnsigned(low, other.low) < 0 : high < other.high;
  }

  public BigInteger value() {
    return new BigInteger(ByteBuffer.allocate(2 * Long.BYTES).putLong(high).putLong(low).array());
  }

  public ByteString encode() {
    return LogAmounts.encode(value());
  }
}
