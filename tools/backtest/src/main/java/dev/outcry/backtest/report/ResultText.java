package dev.outcry.backtest.report;

import dev.outcry.backtest.BacktestResult;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A result in words, for both forms of the report. Only averages and basis points are rounded. */
final class ResultText {

  private static final int AVERAGE_PLACES = 4;

  private final BacktestResult result;
  private final int places;

  ResultText(BacktestResult result) {
    this.result = result;
    places = result.terms().getPriceScale();
  }

  /** Returns tables whose first row is the headings, and whose first column is the names. */
  List<List<List<String>>> sections() {
    return List.of(trading(), profit(), costs(), market());
  }

  /** Exact, with at least the places of a price. */
  private String amount(@Nullable BigDecimal value) {
    return value == null
        ? "-"
        : value.setScale(Math.max(places, value.stripTrailingZeros().scale())).toPlainString();
  }

  private List<List<String>> trading() {
    BacktestResult.Trading trading = result.trading();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("trading", ""));
    rows.add(List.of("orders", Long.toString(result.orders())));
    result
        .rejects()
        .forEach((why, count) -> rows.add(List.of("rejected: " + why, count.toString())));
    rows.add(List.of("fills", Long.toString(trading.fills())));
    addTotal(rows, "bought", trading.bought());
    addTotal(rows, "sold", trading.sold());
    rows.add(List.of("filled as maker", trading.asMaker().toPlainString()));
    rows.add(List.of("position", trading.position().toPlainString()));
    return rows;
  }

  private void addTotal(List<List<String>> rows, String name, BacktestResult.Total total) {
    rows.add(List.of(name, total.quantity().toPlainString()));
    if (total.quantity().signum() > 0) {
      rows.add(List.of(name + " at, on average", average(total.value(), total.quantity())));
    }
  }

  private List<List<String>> profit() {
    BacktestResult.Profit profit = result.profit();
    return List.of(
        List.of("profit", ""),
        List.of("mark price", amount(profit.mark())),
        List.of("realized", amount(profit.realized())),
        List.of("unrealized", amount(profit.gross().subtract(profit.realized()))),
        List.of("fees", amount(profit.fees())),
        List.of("net profit", amount(profit.net())),
        List.of("largest drawdown", amount(profit.drawdown())));
  }

  private List<List<String>> costs() {
    BacktestResult.Costs costs = result.costs();
    BigDecimal filled =
        result.trading().bought().quantity().add(result.trading().sold().quantity());
    BigDecimal unpriced = filled.subtract(costs.priced().quantity());
    boolean priced = costs.firstArrival() != null;
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("costs (positive is worse)", ""));
    rows.add(List.of("slippage against arrival", amount(priced ? costs.slippage() : null)));
    rows.add(List.of("slippage in basis points", basisPoints(costs)));
    if (unpriced.signum() > 0) {
      rows.add(List.of("filled with no arrival price", unpriced.toPlainString()));
    }
    rows.add(List.of("first arrival price", amount(costs.firstArrival())));
    rows.add(List.of("slippage against the first", amount(priced ? costs.shortfall() : null)));
    rows.add(List.of("impact on own fills", amount(costs.impact())));
    rows.add(List.of("largest impact on the price", amount(costs.widestGap())));
    return rows;
  }

  private List<List<String>> market() {
    return List.of(
        List.of("market", "with", "without"),
        compare("trades", market -> Long.toString(market.trades())),
        compare("volume", market -> market.volume().toPlainString()),
        compare("average price", market -> average(market.value(), market.volume())),
        compare("final price", market -> amount(market.price())));
  }

  private List<String> compare(String name, Function<BacktestResult.Activity, String> figure) {
    return List.of(name, figure.apply(result.with()), figure.apply(result.without()));
  }

  private String average(BigDecimal value, BigDecimal quantity) {
    return quantity.signum() == 0
        ? "-"
        : amount(value.divide(quantity, places + AVERAGE_PLACES, RoundingMode.HALF_EVEN));
  }

  private static String basisPoints(BacktestResult.Costs costs) {
    BigDecimal value = costs.priced().value();
    return value.signum() == 0
        ? "-"
        : costs
            .slippage()
            .movePointRight(4)
            .divide(value, 2, RoundingMode.HALF_EVEN)
            .toPlainString();
  }
}
