package dev.outcry.log;

import com.google.protobuf.ByteString;
import dev.outcry.wire.Amounts;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.function.Function;

/** Whole numbers of any size as the log stores them, and money as a count of 10^-18. */
public final class LogAmounts {
  private LogAmounts() {}

  public static ByteString encode(BigInteger value) {
    return value.signum() == 0 ? ByteString.EMPTY : ByteString.copyFrom(value.toByteArray());
  }

  public static BigInteger decode(ByteString saved) {
    return saved.isEmpty() ? BigInteger.ZERO : new BigInteger(saved.toByteArray());
  }

  /** Adds up one field of some messages. */
  public static <T> BigInteger sum(Collection<T> items, Function<T, ByteString> field) {
    return items.stream()
        .map(field)
        .map(LogAmounts::decode)
        .reduce(BigInteger.ZERO, BigInteger::add);
  }

  /** Reads an amount that has passed {@link Amounts#check}. */
  public static BigInteger parse(String amount) {
    return new BigDecimal(amount).movePointRight(Amounts.PLACES).toBigIntegerExact();
  }

  /** Spells an amount for the API. */
  public static String format(BigInteger units) {
    return Amounts.format(new BigDecimal(units, Amounts.PLACES));
  }
}
