package dev.outcry.history.write;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How long the database keeps things. Null means for ever.
 *
 * @param unfilledOrders after their end, orders that never traded, and rejected requests
 * @param everything ended orders, the changes of any order, fills and ledger entries, but not
 *     candles
 */
public record HistoryRetention(@Nullable Duration unfilledOrders, @Nullable Duration everything) {
  public static final HistoryRetention FOR_EVER = new HistoryRetention(null, null);
}
