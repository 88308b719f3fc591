package dev.outcry.book;

/**
 * A tick or a lot. Divides by multiplying with the modular inverse, which is exact for multiples
 * and many times cheaper than a 64-bit division (Hacker's Delight, 10-16).
 */
final class Increment {
  private final boolean isOne;
  private final int twos;
  private final long lowBits;
  private final long inverse;
  private final long maxCount;

  Increment(long size) {
    isOne = size == 1;
    twos = Long.numberOfTrailingZeros(size);
    lowBits = (1L << twos) - 1;
    maxCount = Long.MAX_VALUE / size;
    long odd = size >> twos;
    long guess = odd;
    for (int correctBits = 3; correctBits < Long.SIZE; correctBits *= 2) {
      guess *= 2 - odd * guess;
    }
    inverse = guess;
  }

  /** Returns whether the value is a whole number of increments. {@code Long.MIN_VALUE} never is. */
  boolean divides(long value) {
    if (isOne) {
      return value != Long.MIN_VALUE;
    }
    long count = count(value);
    return (value & lowBits) == 0 && count <= maxCount && count >= -maxCount;
  }

  /** Returns the number of increments in a multiple of the increment. */
  long count(long multiple) {
    return isOne ? multiple : (multiple >> twos) * inverse;
  }
}
