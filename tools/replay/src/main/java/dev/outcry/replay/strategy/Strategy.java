package dev.outcry.replay.strategy;

import dev.outcry.v1.Aggressor;
import dev.outcry.v1.RejectReason;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * Trades one instrument, in a backtest or on a live exchange. Its methods are called one at a time,
 * on one thread. If one throws, the run ends.
 *
 * <p>A strategy is a public class whose public constructor takes {@link Parameters} or nothing.
 */
public interface Strategy {
  /** Called once, before any other method. */
  default void onStart(Trader trader) {}

  /** The book has changed. One call may cover several changes. */
  default void onBook(Trader trader) {}

  /** There was a trade in the instrument, whether or not the strategy took part. */
  default void onTrade(Trader trader, BigDecimal price, BigDecimal quantity, Aggressor aggressor) {}

  /** One of the strategy's orders has traded. The position already counts it. */
  default void onFill(Trader trader, Fill fill) {}

  /** An order is filled, cancelled or expired, and has left {@link Trader#orders}. */
  default void onOrderEnd(Trader trader, long orderId) {}

  /** The exchange has refused a new order, which has left {@link Trader#orders}. */
  default void onReject(Trader trader, long orderId, RejectReason reason) {}

  /** The time set by {@link Trader#wakeAfter} has come. */
  default void onTimer(Trader trader) {}

  /**
   * Describes any work that the strategy left undone, so that the run is not reported as a success.
   * Called once, when the run is over and the position is final.
   */
  default Optional<String> unfinished(Trader trader) {
    return Optional.empty();
  }
}
