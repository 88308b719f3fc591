package dev.outcry.client;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * A copy of one instrument's depth, in decimals. Every change is checked against its number and the
 * exchange's checksum, and a fault or a break brings a new snapshot. Any thread may read it; in the
 * listener it stands still.
 */
public interface LocalBook extends Subscription {
  /**
   * What is shown at one price.
   *
   * @param price the price
   * @param quantity the shown quantity, without icebergs' reserves
   * @param orders how many orders show it
   */
  record PriceLevel(BigDecimal price, BigDecimal quantity, int orders) {}

  /** Tells whether the copy is verified and being kept up. While it is not, it shows no levels. */
  boolean isCurrent();

  /** Returns the number of the last delta in the copy. */
  long sequence();

  /** Returns at most so many bids, best first. */
  List<PriceLevel> bids(int levels);

  /** Returns at most so many asks, best first. */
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
