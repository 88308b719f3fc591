package dev.outcry.book;

import static dev.outcry.book.OrderBook.NONE;

/** The conditions that orders meet: the rules, the phase, the time and the last price. */
final class MarketState {
  BookRules rules;
  int rulesVersion = OrderBook.RULES_VERSION;
  Phase phase = Phase.OPEN;
  long now = NONE;
  long lastPrice = NONE;

  MarketState(BookRules rules) {
    this.rules = rules;
  }

  boolean isHalted() {
    return phase == Phase.HALT || phase == Phase.CLOSE;
  }

  /** Returns the last trade price, else the instrument's reference price, else NONE. */
  long reference() {
    return lastPrice == NONE ? rules.referencePrice() : lastPrice;
  }

  /** Returns the furthest that the band lets a price go in this direction, times the direction. */
  long bandEdge(int direction) {
    long band = rules.priceBand();
    if (band == 0 || reference() == NONE) {
      return Long.MAX_VALUE;
    }
    return Math.min(reference() * direction, Long.MAX_VALUE - band) + band;
  }

  /** Returns the worst rank on the opposite side that an incoming order may trade at. */
  long limitRank(int traits, long price) {
    int direction = OrderFlags.direction(traits);
    return OrderFlags.has(traits, OrderFlags.MARKET) ? bandEdge(direction) : price * direction;
  }
}
