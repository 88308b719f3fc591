package dev.outcry.backtest;

import static java.math.BigDecimal.ZERO;

import dev.outcry.backtest.BacktestResult.Moment;
import dev.outcry.backtest.BacktestResult.Total;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Liquidity;
import dev.outcry.v1.RejectReason;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tracks the strategy's fills, profit and trading costs, exactly and in bounded memory. */
final class ProfitAndLoss {
  private final Consumer<Fill> listener;
  private final TimeSeries history = new TimeSeries();
  private final List<Fill> firstFills = new ArrayList<>();
  private final Map<String, Long> rejects = new TreeMap<>();
  private long orders;
  private long fills;
  private Total bought = Total.NONE;
  private Total sold = Total.NONE;
  private Total priced = Total.NONE;
  private BigDecimal asMaker = ZERO;
  private BigDecimal fees = ZERO;
  private BigDecimal slippage = ZERO;
  private BigDecimal impact = ZERO;
  private BigDecimal gap = ZERO;
  private BigDecimal widestGap = ZERO;
  private BigDecimal peak = ZERO;
  private BigDecimal drawdown = ZERO;
  private @Nullable BigDecimal mark;
  private @Nullable BigDecimal firstArrival;
  private @Nullable BigDecimal boughtAt;
  private @Nullable BigDecimal soldAt;

  ProfitAndLoss(Consumer<Fill> listener) {
    this.listener = listener;
  }

  void countOrder() {
    orders++;
  }

  void countReject(RejectReason reason) {
    rejects.merge(EnumWords.of(reason), 1L, Long::sum);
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

  BacktestResult close(
      Instrument terms,
      BigDecimal realized,
      BacktestResult.Activity with,
      BacktestResult.Activity without,
      BacktestResult.@Nullable Unfinished unfinished) {
    BigDecimal shortfall = grossAt(firstArrival).negate();
    return new BacktestResult(
        terms,
        orders,
        rejects,
        new BacktestResult.Trading(fills, bought, sold, asMaker),
        new BacktestResult.Profit(mark, grossAt(mark), realized, fees, drawdown),
        new BacktestResult.Costs(slippage, priced, firstArrival, shortfall, impact, widestGap),
        with,
        without,
        firstFills,
        history.moments(),
        unfinished);
  }

  private BigDecimal position() {
    return bought.quantity().subtract(sold.quantity());
  }

  private BigDecimal grossAt(@Nullable BigDecimal price) {
    return price == null
        ? ZERO
        : sold.value().subtract(bought.value()).add(position().multiply(price));
  }
}
