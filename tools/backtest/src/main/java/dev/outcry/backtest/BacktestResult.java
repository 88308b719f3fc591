package dev.outcry.backtest;

import dev.outcry.replay.strategy.Fill;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a backtest measured.
 *
 * @param terms the instrument that the strategy traded
 * @param balances the strategy's at the end
 * @param tables the figures as text; the first row of each is its headings
 * @param rejects the strategy's refused orders, by reason
 * @param firstFills at most {@link #LISTED_FILLS}
 * @param history at most about a thousand moments, from the first to the last
 */
public record BacktestResult(
    Instrument terms,
    List<Balance> balances,
    List<List<List<String>>> tables,
    Map<String, Long> rejects,
    long fills,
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
