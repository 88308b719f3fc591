package dev.outcry.backtest.host;

import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.client.Units;
import dev.outcry.v1.Level;
import dev.outcry.wire.DepthCopy;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The book as the strategy last saw it. Each side is a function of the levels wanted. */
public record KnownDepth(IntFunction<List<PriceLevel>> bids, IntFunction<List<PriceLevel>> asks) {
  private static final BigDecimal TWO = BigDecimal.valueOf(2);

  /** A view that follows the copy. */
  public static KnownDepth of(DepthCopy copy, Units units) {
    return new KnownDepth(n -> best(copy.bids(), n, units), n -> best(copy.asks(), n, units));
  }

  static KnownDepth of(List<PriceLevel> bids, List<PriceLevel> asks) {
    return new KnownDepth(
        n -> bids.stream().limit(n).toList(), n -> asks.stream().limit(n).toList());
  }

  /** Exact, or null if a side is empty. */
  public @Nullable BigDecimal mid() {
    List<PriceLevel> bid = bids.apply(1);
    List<PriceLevel> ask = asks.apply(1);
    return bid.isEmpty() || ask.isEmpty()
        ? null
        : bid.get(0).price().add(ask.get(0).price()).divide(TWO);
  }

  // Not a stream, which would count the whole side first.
  private static List<PriceLevel> best(Map<Long, Level> side, int count, Units units) {
    List<PriceLevel> best = new ArrayList<>();
    for (Iterator<Level> all = side.values().iterator(); best.size() < count && all.hasNext(); ) {
      Level level = all.next();
      BigDecimal quantity = units.quantity(level.getQuantity());
      best.add(new PriceLevel(units.price(level.getPrice()), quantity, level.getOrders()));
    }
    return best;
  }
}
