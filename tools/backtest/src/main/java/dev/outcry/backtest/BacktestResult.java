package dev.outcry.backtest;

import dev.outcry.replay.strategy.Fill;
import dev.outcry.v1.Instrument;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a backtest measured. Amounts are in the price's currency, and a positive cost is a loss.
 *
 * @param rejects the strategy's refused orders, by reason
 * @param firstFills at most {@link #LISTED_FILLS}
 * @param history at most about a thousand moments, from the first to the last
 */
public record BacktestResult(
    Instrument terms,
    long orders,
    Map<String, Long> rejects,
    Trading trading,
    Profit profit,
    Costs costs,
    Activity with,
    Activity without,
    List<Fill> firstFills,
    List<Moment> history,
    @Nullable Unfinished unfinished) {
  public static final int LISTED_FILLS = 1_000;

  /**
   * What the strategy says that it left undone.
   *
   * @param cutShort whether the input ended while the strategy's timer was still running
   */
  public record Unfinished(String what, boolean cutShort) {}

  /** A quantity, and the sum of price times quantity. */
  public record Total(BigDecimal quantity, BigDecimal value) {
    static final Total NONE = new Total(BigDecimal.ZERO, BigDecimal.ZERO);

    Total plus(BigDecimal more, BigDecimal price) {
      return new Total(quantity.add(more), value.add(more.multiply(price)));
    }
  }

  /** The strategy's fills. */
  public record Trading(long fills, Total bought, Total sold, BigDecimal asMaker) {
    public BigDecimal position() {
      return bought.quantity().subtract(sold.quantity());
    }
  }

  /**
   * What the strategy made.
   *
   * @param mark the price that the position is valued at
   * @param gross before fees, realized or not
   */
  public record Profit(
      @Nullable BigDecimal mark,
      BigDecimal gross,
      BigDecimal realized,
      BigDecimal fees,
      BigDecimal drawdown) {
    public BigDecimal net() {
      return gross.subtract(fees);
    }
  }

  /**
   * What trading cost.
   *
   * @param slippage the cost against each order's arrival price
   * @param priced the fills that have an arrival price, valued at it
   * @param shortfall the cost of all fills against the first arrival price
   * @param impact each fill times how far the strategy had moved the price before it
   * @param widestGap the furthest that the strategy moved the price, up or down
   */
  public record Costs(
      BigDecimal slippage,
      Total priced,
      @Nullable BigDecimal firstArrival,
      BigDecimal shortfall,
      BigDecimal impact,
      BigDecimal widestGap) {}

  /** All trading in the symbol, and its price at the end. */
  public record Activity(
      long trades, BigDecimal volume, BigDecimal value, @Nullable BigDecimal price) {}

  /** A point on the charts, with the prices of the last buy and sale since the point before. */
  public record Moment(
      long timeNs,
      @Nullable BigDecimal with,
      @Nullable BigDecimal without,
      BigDecimal position,
      BigDecimal profit,
      @Nullable BigDecimal boughtAt,
      @Nullable BigDecimal soldAt) {
    public @Nullable BigDecimal gap() {
      return with == null || without == null ? null : with.subtract(without);
    }
  }
}
