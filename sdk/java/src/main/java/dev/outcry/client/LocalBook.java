package dev.outcry.client;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * A live copy of one instrument's depth, in decimals. Every update is checked against its sequence
 * number and the exchange's checksum. After a mismatch or a reconnect, the copy is rebuilt from a
 * new snapshot. Any thread may read it, and it does not change while its listener runs.
 */
public interface LocalBook extends Subscription {
  /**
   * The visible orders at one price.
   *
   * @param price the price
   * @param quantity the shown quantity, without icebergs' reserves
   * @param orders how many orders show it
   */
  record PriceLevel(BigDecimal price, BigDecimal quantity, int orders) {}

  /** Tells whether the copy is verified and up to date. While it is not, it has no levels. */
  boolean isCurrent();

  /** Returns the number of the last delta in the copy. */
  long sequence();

  /** Returns up to this many bid levels, best first. */
  List<PriceLevel> bids(int levels);

  /** Returns up to this many ask levels, best first. */
  List<PriceLevel> asks(int levels);

  /** Returns the highest bid. */
  default Optional<PriceLevel> bestBid() {
    return bids(1).stream().findFirst();
  }

  /** Returns the lowest ask. */
  default Optional<PriceLevel> bestAsk() {
    return asks(1).stream().findFirst();
  }
}
