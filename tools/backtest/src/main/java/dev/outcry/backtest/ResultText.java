package dev.outcry.backtest;

import dev.outcry.backtest.ProfitAndLoss.Total;
import dev.outcry.v1.Balance;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Lays out a backtest's figures as tables. Only averages and basis points are rounded. */
final class ResultText {
  private static final int AVERAGE_PLACES = 4;

  private final ProfitAndLoss figures;
  private final int places;

  ResultText(ProfitAndLoss figures, int pricePlaces) {
    this.figures = figures;
    places = pricePlaces;
  }

  List<List<String>> trading() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("trading", ""));
    rows.add(List.of("orders", Long.toString(figures.orders)));
    figures.rejects.forEach((why, n) -> rows.add(List.of("rejected: " + why, n.toString())));
    rows.add(List.of("fills", Long.toString(figures.fills)));
    addTotal(rows, "bought", figures.bought);
    addTotal(rows, "sold", figures.sold);
    rows.add(List.of("filled as maker", figures.asMaker.toPlainString()));
    rows.add(List.of("position", figures.position().toPlainString()));
    return rows;
  }

  List<List<String>> profit(BigDecimal realized) {
    BigDecimal gross = figures.grossAt(figures.mark);
    return List.of(
        List.of("profit", ""),
        List.of("mark price", amount(figures.mark)),
        List.of("realized", amount(realized)),
        List.of("unrealized", amount(gross.subtract(realized))),
        List.of("fees", amount(figures.fees)),
        List.of("net profit", amount(gross.subtract(figures.fees))),
        List.of("largest drawdown", amount(figures.drawdown)));
  }

  List<List<String>> costs() {
    // The cost of all fills against the first arrival price.
    BigDecimal shortfall = figures.grossAt(figures.firstArrival).negate();
    BigDecimal filled = figures.bought.quantity().add(figures.sold.quantity());
    BigDecimal unpriced = filled.subtract(figures.priced.quantity());
    boolean priced = figures.firstArrival != null;
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("costs (positive is worse)", ""));
    rows.add(List.of("slippage against arrival", amount(priced ? figures.slippage : null)));
    rows.add(
        List.of("slippage in basis points", basisPoints(figures.slippage, figures.priced.value())));
    if (unpriced.signum() > 0) {
      rows.add(List.of("filled with no arrival price", unpriced.toPlainString()));
    }
    rows.add(List.of("first arrival price", amount(figures.firstArrival)));
    rows.add(List.of("slippage against the first", amount(priced ? shortfall : null)));
    rows.add(List.of("impact on own fills", amount(figures.impact)));
    rows.add(List.of("largest impact on the price", amount(figures.widestGap)));
    return rows;
  }

  List<List<String>> market(SimulatedMarket with, SimulatedMarket without) {
    return List.of(
        List.of("market", "with", "without"),
        List.of("trades", Long.toString(with.trades), Long.toString(without.trades)),
        List.of("volume", quantity(with.traded), quantity(without.traded)),
        List.of("average price", average(with.traded), average(without.traded)),
        List.of("final price", amount(with.price), amount(without.price)));
  }

  static List<List<String>> balances(List<Balance> opening, List<Balance> closing) {
    Map<String, List<String>> byAsset = new TreeMap<>();
    opening.forEach(
        had -> byAsset.put(had.getAsset(), List.of(had.getAsset(), had.getFree(), "0", "0")));
    for (Balance has : closing) {
      List<String> row = byAsset.get(has.getAsset());
      String had = row == null ? "0" : row.get(1);
      byAsset.put(has.getAsset(), List.of(has.getAsset(), had, has.getFree(), has.getHeld()));
    }
    List<List<String>> rows = new ArrayList<>(byAsset.values());
    rows.add(0, List.of("balances", "opening", "closing free", "closing held"));
    return rows;
  }

  private void addTotal(List<List<String>> rows, String name, Total total) {
    rows.add(List.of(name, quantity(total)));
    if (total.quantity().signum() > 0) {
      rows.add(List.of(name + " at, on average", average(total)));
    }
  }

  /** Exact, with at least the places of a price. */
  private String amount(@Nullable BigDecimal value) {
    return value == null
        ? "-"
        : value.setScale(Math.max(places, value.stripTrailingZeros().scale())).toPlainString();
  }

  private String average(Total total) {
    int scale = places + AVERAGE_PLACES;
    return total.quantity().signum() == 0
        ? "-"
        : amount(total.value().divide(total.quantity(), scale, RoundingMode.HALF_EVEN));
  }

  private static String quantity(Total total) {
    return total.quantity().toPlainString();
  }

  private static String basisPoints(BigDecimal cost, BigDecimal value) {
    return value.signum() == 0
        ? "-"
        : cost.movePointRight(4).divide(value, 2, RoundingMode.HALF_EVEN).toPlainString();
  }
}
