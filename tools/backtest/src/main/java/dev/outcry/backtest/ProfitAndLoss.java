package dev.outcry.backtest;

import static java.math.BigDecimal.ZERO;

import dev.outcry.backtest.BacktestResult.Moment;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.v1.Liquidity;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the strategy's fills, profit and trading costs, exactly and in bounded memory. Amounts are
 * in the price's currency, and a positive cost is a loss.
 */
final class ProfitAndLoss {
  /** A quantity, and the sum of price times quantity. */
  record Total(BigDecimal quantity, BigDecimal value) {
    static final Total NONE = new Total(ZERO, ZERO);

    Total plus(BigDecimal more, BigDecimal price) {
      return new Total(quantity.add(more), value.add(more.multiply(price)));
    }
  }

  final TimeSeries history = new TimeSeries();
  final List<Fill> firstFills = new ArrayList<>();
  final Map<String, Long> rejects = new TreeMap<>();
  long orders;
  long fills;
  Total bought = Total.NONE;
  Total sold = Total.NONE;
  BigDecimal asMaker = ZERO;
  BigDecimal fees = ZERO;
  BigDecimal drawdown = ZERO;
  @Nullable BigDecimal firstArrival;
  @Nullable BigDecimal mark; // The price that the position is valued at.
  Total priced = Total.NONE; // The fills that have an arrival price, valued at it.
  BigDecimal slippage = ZERO; // The cost against each order's arrival price.
  BigDecimal impact = ZERO; // Each fill times how far the strategy had moved the price before it.
  BigDecimal widestGap = ZERO; // The furthest that the strategy moved the price, up or down.

  private final Consumer<Fill> listener;
  private BigDecimal gap = ZERO;
  private BigDecimal peak = ZERO;
  private @Nullable BigDecimal boughtAt;
  private @Nullable BigDecimal soldAt;

  ProfitAndLoss(Consumer<Fill> listener) {
    this.listener = listener;
  }

  void add(Fill fill) {
    if (fills++ < BacktestResult.LISTED_FILLS) {
      firstFills.add(fill);
    }
    if (fill.isBuy()) {
      bought = bought.plus(fill.quantity(), fill.price());
      boughtAt = fill.price();
    } else {
      sold = sold.plus(fill.quantity(), fill.price());
      soldAt = fill.price();
    }
    if (fill.liquidity() == Liquidity.LIQUIDITY_MAKER) {
      asMaker = asMaker.add(fill.quantity());
    }
    fees = fees.add(fill.fee());
    impact = impact.add(gap.multiply(fill.signedQuantity()));
    BigDecimal arrival = fill.arrivalPrice();
    if (arrival != null) {
      slippage = slippage.add(fill.price().subtract(arrival).multiply(fill.signedQuantity()));
      priced = priced.plus(fill.quantity(), arrival);
      firstArrival = firstArrival == null ? arrival : firstArrival;
    }
    listener.accept(fill);
  }

  /** Ends a step. The mark is the price without the strategy, so the strategy cannot move it. */
  void mark(long timeNs, @Nullable BigDecimal with, @Nullable BigDecimal without) {
    mark = without == null ? with : without;
    BigDecimal profit = grossAt(mark).subtract(fees);
    peak = peak.max(profit);
    drawdown = drawdown.max(peak.subtract(profit));
    Moment moment = new Moment(timeNs, with, without, position(), profit, boughtAt, soldAt);
    gap = Objects.requireNonNullElse(moment.gap(), ZERO);
    widestGap = gap.abs().compareTo(widestGap.abs()) > 0 ? gap : widestGap;
    history.add(moment);
    boughtAt = null;
    soldAt = null;
  }

  BigDecimal position() {
    return bought.quantity().subtract(sold.quantity());
  }

  /** The profit before fees, realized or not, with the position valued at this price. */
  BigDecimal grossAt(@Nullable BigDecimal price) {
    return price == null
        ? ZERO
        : sold.value().subtract(bought.value()).add(position().multiply(price));
  }
}
