package dev.outcry.backtest.report;

import dev.outcry.replay.print.CsvWriter;
import dev.outcry.replay.strategy.Fill;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Fills as rows of a table. */
public final class FillRows {
  static final List<String> HEADINGS =
      List.of("time", "order_id", "side", "price", "quantity", "liquidity", "fee", "arrival_price");

  private FillRows() {}

  /** Writes the header, and returns what writes each fill. The caller flushes. */
  public static Consumer<Fill> to(CsvWriter csv) {
    csv.row(HEADINGS.toArray());
    return fill -> csv.row(cells(fill).toArray());
  }

  static List<String> cells(Fill fill) {
    BigDecimal arrival = fill.arrivalPrice();
    return List.of(
        fill.time().toString(),
        Long.toString(fill.orderId()),
        fill.isBuy() ? "buy" : "sell",
        fill.price().toPlainString(),
        fill.quantity().toPlainString(),
        fill.liquidity().name().replace("LIQUIDITY_", "").toLowerCase(Locale.ROOT),
        fill.fee().toPlainString(),
        arrival == null ? "" : arrival.toPlainString());
  }
}
