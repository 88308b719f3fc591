package dev.outcry.replay.strategy;

import dev.outcry.v1.Aggressor;
import dev.outcry.v1.RejectReason;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * Trades one instrument, in a backtest or on a live exchange. Calls come one at a time, on one
 * thread, and one that throws ends the run.
 *
 * <p>A strategy is a public class whose public constructor takes {@link Parameters} or nothing.
 */
public interface Strategy {
  /** Comes first, once. */
  default void onStart(Trader trader) {}

  /** The book has changed, perhaps in several ways. */
  default void onBook(Trader trader) {}

  /** Anyone has traded, the strategy included. */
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
   * Says what the strategy set out to do and has not done, so that the run does not pass for a
   * success. Asked once, when the run is over and the position is final.
   */
  default Optional<String> unfinished(Trader trader) {
    return Optional.empty();
  }
}
