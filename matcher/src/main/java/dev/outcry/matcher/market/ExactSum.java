package dev.outcry.matcher.market;

import com.google.protobuf.ByteString;
import dev.outcry.log.LogAmounts;
import java.math.BigInteger;

/** An exact sum of any size, which allocates only when its running part passes 64 bits. */
final class ExactSum {
  private BigInteger spilled;
  private long running;

  ExactSum(ByteString saved) {
    spilled = LogAmounts.decode(saved);
  }

  void add(long amount) {
    long sum = running + amount;
    if (((running ^ sum) & (amount ^ sum)) < 0) {
      spilled = value();
      running = amount;
    } else {
      running = sum;
    }
  }

  void addProduct(long a, long b) {
    if (productFits(a, b)) {
      add(a * b);
    } else {
      spilled = spilled.add(product(a, b));
    }
  }

  void addProduct(long a, long b, long c) {
    if (productFits(a, b)) {
      addProduct(a * b, c);
    } else {
      spilled = spilled.add(product(a, b).multiply(BigInteger.valueOf(c)));
    }
  }

  void add(ExactSum other) {
    spilled = spilled.add(other.spilled);
    add(other.running);
  }

  void add(BigInteger amount) {
    spilled = spilled.add(amount);
  }

  void clear() {
    spilled = BigInteger.ZERO;
    running = 0;
  }

  BigInteger value() {
    return spilled.add(BigInteger.valueOf(running));
  }

  ByteString save() {
    return LogAmounts.encode(value());
  }

  private static boolean productFits(long a, long b) {
    return Math.multiplyHigh(a, b) == (a * b) >> 63;
  }

  private static BigInteger product(long a, long b) {
    return BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
  }
}
