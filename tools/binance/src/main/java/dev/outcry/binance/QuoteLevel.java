package dev.outcry.binance;

import dev.outcry.v1.Order;
import dev.outcry.v1.Side;

/** One side and price of our book, in the API's whole numbers. */
record QuoteLevel(Side side, long price) {
  static QuoteLevel of(Order order) {
    return new QuoteLevel(order.getSide(), order.getPrice());
  }
}
