package dev.outcry.backtest.report;

import dev.outcry.replay.print.CsvWriter;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import java.util.List;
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
        EnumWords.of(fill.side()),
        fill.price().toPlainString(),
        fill.quantity().toPlainString(),
        EnumWords.of(fill.liquidity()),
        fill.fee().toPlainString(),
        arrival == null ? "" : arrival.toPlainString());
  }
}
