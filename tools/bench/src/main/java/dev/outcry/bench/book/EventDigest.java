package dev.outcry.bench.book;

/** Consumes one run's events, so that the JIT cannot drop them and the books can be compared. */
final class EventDigest {
  /** The checksum covers each trade's resting order, price and quantity, in order. */
  record Trades(long count, long checksum) {}

  private long count;
  private long checksum;

  /** Each book has its own kinds of other events, so these are summed but not compared. */
  long otherEvents;

  void trade(long restingId, long price, long quantity) {
    count++;
    checksum = ((checksum * 31 + restingId) * 31 + price) * 31 + quantity;
  }

  void other(long value) {
    otherEvents += value;
  }

  void answer(boolean accepted) {
    other(accepted ? 1 : 0);
  }

  Trades trades() {
    return new Trades(count, checksum);
  }
}
