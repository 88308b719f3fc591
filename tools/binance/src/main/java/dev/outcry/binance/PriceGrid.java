package dev.outcry.binance;

import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.client.Units;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Fits Binance's levels to the tick and lot of our instrument. */
final class PriceGrid {
  /** One side and price of our book, in the API's whole numbers. */
  record QuoteLevel(Side side, long price) {
    static QuoteLevel of(Order order) {
      return new QuoteLevel(order.getSide(), order.getPrice());
    }
  }

  /** Leaves room to add up a side's levels in 64 bits. */
  private static final BigDecimal LARGEST = BigDecimal.valueOf(Long.MAX_VALUE >> 11);

  private final Units units;
  private final BigDecimal tick;
  private final BigDecimal lot;

  /** Throws if the instrument cannot express Binance's prices and quantities. */
  PriceGrid(Instrument ours, PairInfo theirs) {
    units = Units.of(ours);
    tick = units.price(ours.getTick());
    lot = units.quantity(ours.getLot());
    if (theirs.tick().remainder(tick).signum() != 0 || theirs.lot().remainder(lot).signum() != 0) {
      throw BinanceException.permanent(
          "%s is listed with tick %s and lot %s, but Binance has %s and %s: choose another symbol with --as"
              .formatted(
                  ours.getSymbol(),
                  tick.toPlainString(),
                  lot.toPlainString(),
                  theirs.tick().toPlainString(),
                  theirs.lot().toPlainString()));
    }
  }

  /** Returns the quantity for each level, best first, leaving out any levels that cross. */
  Map<QuoteLevel, Long> fit(List<PriceLevel> bids, List<PriceLevel> asks) {
    Map<QuoteLevel, Long> book = new LinkedHashMap<>();
    for (PriceLevel bid : bids) {
      if (asks.isEmpty() || bid.price().compareTo(asks.get(0).price()) < 0) {
        add(book, Side.SIDE_BUY, bid, RoundingMode.FLOOR);
      }
    }
    for (PriceLevel ask : asks) {
      if (bids.isEmpty() || ask.price().compareTo(bids.get(0).price()) > 0) {
        add(book, Side.SIDE_SELL, ask, RoundingMode.CEILING);
      }
    }
    return book;
  }

  /** Binance may change its steps, so this rounds, never to a larger size or a better price. */
  private void add(Map<QuoteLevel, Long> book, Side side, PriceLevel level, RoundingMode outward) {
    BigDecimal price = level.price().divide(tick, 0, outward).multiply(tick);
    BigDecimal quantity = level.quantity().divide(lot, 0, RoundingMode.FLOOR).multiply(lot);
    if (quantity.signum() > 0 && fits(price) && fits(quantity)) {
      book.merge(
          new QuoteLevel(side, units.encodePrice(price)),
          units.encodeQuantity(quantity),
          Long::sum);
    }
  }

  private static boolean fits(BigDecimal value) {
    return value.movePointRight(value.scale()).compareTo(LARGEST) <= 0;
  }
}
