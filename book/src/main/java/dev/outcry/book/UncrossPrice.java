package dev.outcry.book;

import static dev.outcry.book.OrderBook.NONE;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the price at which an auction ends. Demand and supply change only at price levels, so the
 * ticks between two levels are judged as one range, and only crossed levels are visited.
 */
final class UncrossPrice {
  private long volume;
  private long surplus;
  private long lowest;
  private long highest;
  private long highestWithBuySurplus = NONE;
  private long lowestWithSellSurplus = NONE;

  private UncrossPrice() {}

  /** Returns the uncross, or null if nothing would trade. */
  static @Nullable Uncross find(BookSide bids, BookSide asks, long tick, long reference) {
    if (!bids.best().exists() || !asks.isReachedBy(bids.best().price)) {
      return null;
    }
    ArrayDeque<PriceLevel> risingBids = new ArrayDeque<>();
    long demand = 0;
    PriceLevel ask = asks.best();
    for (PriceLevel bid = bids.best();
        bid.exists() && bid.price >= ask.price;
        bid = bids.next(bid)) {
      risingBids.push(bid);
      demand += bid.open;
    }
    UncrossPrice choice = new UncrossPrice();
    long supply = 0;
    for (long from = ask.price; !risingBids.isEmpty(); ) {
      if (ask.exists() && ask.price == from) {
        supply += ask.open;
        ask = asks.next(ask);
      }
      PriceLevel bid = risingBids.element();
      long to = ask.exists() ? Math.min(bid.price, ask.price - tick) : bid.price;
      choice.consider(from, to, demand, supply);
      if (to == bid.price) {
        demand -= risingBids.pop().open;
      }
      from = risingBids.isEmpty() ? to : to + tick;
    }
    return new Uncross(choice.price(tick, reference), choice.volume);
  }

  /** Judges a range of prices. Ranges come in rising order. */
  private void consider(long from, long to, long demand, long supply) {
    long traded = Math.min(demand, supply);
    long left = Math.abs(demand - supply);
    if (traded > volume || (traded == volume && left < surplus)) {
      volume = traded;
      surplus = left;
      lowest = from;
      highestWithBuySurplus = NONE;
      lowestWithSellSurplus = NONE;
    }
    if (traded == volume && left == surplus) {
      highest = to;
      if (demand > supply) {
        highestWithBuySurplus = to;
      } else if (demand < supply && lowestWithSellSurplus == NONE) {
        lowestWithSellSurplus = from;
      }
    }
  }

  private long price(long tick, long reference) {
    if (surplus == 0) {
      return nearest(lowest, highest, tick, reference);
    }
    if (lowestWithSellSurplus == NONE) {
      return highest;
    }
    if (highestWithBuySurplus == NONE) {
      return lowest;
    }
    return nearest(highestWithBuySurplus, lowestWithSellSurplus, tick, reference);
  }

  private static long nearest(long low, long high, long tick, long reference) {
    if (reference != NONE) {
      return Math.max(low, Math.min(high, reference));
    }
    // The distance may need all 64 bits, but its half does not.
    long half = (high - low) >>> 1;
    return low + (half - half % tick);
  }
}
