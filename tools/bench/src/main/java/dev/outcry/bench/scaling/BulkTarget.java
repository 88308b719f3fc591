package dev.outcry.bench.scaling;

import dev.outcry.book.Side;

/** Where bulk work runs: a bare book, or a matcher's whole state machine. */
interface BulkTarget {
  void placeLimit(int account, Side side, long price, long quantity);

  /** Places a stop to buy one lot at any price. */
  void placeStop(int account, long stopPrice);

  /** Finishes all that was placed, and checks how many orders have ended since the last check. */
  void expectEnded(long count);
}
