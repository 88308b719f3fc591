package dev.outcry.replay.strategy;

import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A strategy's view of the market, and its way to trade. The view is the latest that has reached
 * the strategy, and does not change during a callback. Sending an order returns its id without
 * waiting for the exchange. A number with too many decimal places throws, and is never rounded.
 */
public interface Trader {
  /** How many levels of a side can be seen. */
  int MAX_LEVELS = 100;

  /** An order that has been sent and is not known to have ended. A market order has no price. */
  record OpenOrder(long id, Side side, @Nullable BigDecimal price, BigDecimal open) {}

  /** What the account has of one asset: free to use, and held for its orders and withdrawals. */
  record Funds(String asset, BigDecimal free, BigDecimal held) {}

  /** The file's clock in a backtest, and the computer's when live. */
  Instant now();

  BigDecimal tick();

  BigDecimal lot();

  /** The smallest order that the instrument takes, in whole lots. */
  default BigDecimal minQuantity() {
    return lot();
  }

  /** The largest order at this price, in whole lots. Empty if the instrument sets no limit. */
  default Optional<BigDecimal> maxQuantity(BigDecimal price) {
    return Optional.empty();
  }

  /** Returns up to this many levels, best first. They include the strategy's own orders. */
  List<PriceLevel> bids(int levels);

  List<PriceLevel> asks(int levels);

  default Optional<BigDecimal> bestBid() {
    return bids(1).stream().findFirst().map(PriceLevel::price);
  }

  default Optional<BigDecimal> bestAsk() {
    return asks(1).stream().findFirst().map(PriceLevel::price);
  }

  /** The quantity that this run has bought, minus the quantity that it has sold. */
  BigDecimal position();

  /**
   * The account's balance of the asset that is bought and sold. Empty unless the instrument is
   * funded. It does not yet count orders that are on their way to the exchange.
   */
  default Optional<Funds> baseBalance() {
    return Optional.empty();
  }

  /** As {@link #baseBalance}, for the asset that prices and fees are in. */
  default Optional<Funds> quoteBalance() {
    return Optional.empty();
  }

  /** Returns the strategy's open orders, oldest first. */
  List<OpenOrder> orders();

  /** Sends an order that rests until it is filled or cancelled. */
  long limit(Side side, BigDecimal quantity, BigDecimal price);

  /** Sends an order that takes what it can at this price or better, and never rests. */
  long immediate(Side side, BigDecimal quantity, BigDecimal price);

  /** Sends an order that takes what it can at any price. */
  long market(Side side, BigDecimal quantity);

  default long buy(BigDecimal quantity, BigDecimal price) {
    return limit(Side.SIDE_BUY, quantity, price);
  }

  default long sell(BigDecimal quantity, BigDecimal price) {
    return limit(Side.SIDE_SELL, quantity, price);
  }

  /**
   * Asks to move a resting order to another price, where it may trade at once. Unlike a new order,
   * this works for a remainder below {@link #minQuantity}. If it is refused, the order stays.
   */
  default void reprice(long orderId, BigDecimal price) {
    throw new UnsupportedOperationException("this trader cannot reprice orders");
  }

  /** Asks to cancel an order, which may still fill first. Asking again does nothing. */
  void cancel(long orderId);

  default void cancelAll() {
    orders().forEach(order -> cancel(order.id()));
  }

  /** Schedules {@link Strategy#onTimer}, replacing any earlier timer. */
  void wakeAfter(Duration delay);

  /** Cancels every order, and ends the calls to the strategy. */
  void stop();
}
