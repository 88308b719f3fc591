package dev.outcry.book;

import static dev.outcry.book.OrderBook.NONE;

import org.jspecify.annotations.Nullable;

/** The state of a book apart from its orders: the rules, phase, time and last trade price. */
final class MarketState {
  BookRules rules;
  int rulesVersion = OrderBook.RULES_VERSION;
  Phase phase = Phase.OPEN;
  long now = NONE;
  long lastPrice = NONE;
  @Nullable CreditCheck creditCheck;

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

  /** Returns the band's upper edge for direction 1, and its lower edge negated for -1. */
  long bandEdge(int direction) {
    long band = rules.priceBand();
    if (band == 0 || reference() == NONE) {
      return Long.MAX_VALUE;
    }
    return Math.min(reference() * direction, Long.MAX_VALUE - band) + band;
  }

  /** Returns the worst rank on the opposite side that an incoming order may trade at. */
  long limitRank(int flags, long price) {
    int direction = OrderFlags.direction(flags);
    return OrderFlags.has(flags, OrderFlags.MARKET) ? bandEdge(direction) : price * direction;
  }
}
