package dev.outcry.bench.book;

/**
 * The kinds of command in a workload. They are numbers because a switch on an enum takes three
 * lookups, which would be timed with every book.
 */
final class OpCode {
  static final int GTC = 0;
  static final int IOC = 1;
  static final int CANCEL = 2;

  /** The quantity is the amount to take off. The price field holds the quantity left. */
  static final int REDUCE = 3;

  static final int REPLACE = 4;

  /** A replace that keeps the side and the open quantity. */
  static final int MOVE = 5;

  private OpCode() {}

  static IllegalArgumentException unknown(int action) {
    return new IllegalArgumentException("no action has the number " + action);
  }
}
