package dev.outcry.console.ladder;

import dev.outcry.client.LocalBook.PriceLevel;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;

/** The ladder itself: asks above the spread and bids below it, each with a bar for its size. */
final class LadderRows {
  private static final int MIN_BAR = 6;
  private static final int MAX_BAR = 60;

  /** The side, the price and the size. */
  private static final int NEEDED_COLUMNS = 3;

  private final StableColumns columns = new StableColumns("", "PRICE", "SIZE", "TOTAL", "ORDERS");
  private final String barSteps;

  /** Bars are drawn with these characters, from the thinnest part of a cell to a whole one. */
  LadderRows(String barSteps) {
    this.barSteps = barSteps;
  }

  /** Returns the width at which every column and a short bar fit. */
  int wantedWidth(LadderFrame frame) {
    cells("ask", frame.asks()).forEach(columns::fit);
    cells("bid", frame.bids()).forEach(columns::fit);
    return widthWithBar(columnCount(frame));
  }

  /** Draws a heading and at least {@code rows} rows a side, which keeps the spread in one place. */
  List<AttributedString> draw(LadderFrame frame, int width, int rows) {
    int count = columnCount(frame);
    if (wantedWidth(frame) > width) {
      count = widthWithBar(NEEDED_COLUMNS + 1) > width ? NEEDED_COLUMNS : NEEDED_COLUMNS + 1;
    }
    String heading = columns.heading(count);
    int barWidth = Math.min(MAX_BAR, width - heading.length() - StableColumns.GAP.length());
    BigDecimal largest =
        levels(frame).map(PriceLevel::quantity).reduce(BigDecimal.ZERO, BigDecimal::max);
    var layout = new Layout(count, Math.max(0, barWidth), largest, rows);

    List<AttributedString> lines = side("ask", frame.asks(), Styles.SELL, layout);
    lines.add(new AttributedString(heading, Styles.QUIET));
    Collections.reverse(lines);
    String spread = MarketSummary.spread(frame);
    lines.add(
        new AttributedString(spread, spread.startsWith("spread") ? Styles.STRONG : Styles.ALARM));
    lines.addAll(side("bid", frame.bids(), Styles.BUY, layout));
    return lines;
  }

  private record Layout(int columns, int barWidth, BigDecimal largest, int rows) {}

  private List<AttributedString> side(
      String name, List<PriceLevel> levels, AttributedStyle style, Layout layout) {
    List<List<String>> cells = cells(name, levels);
    List<AttributedString> lines = new ArrayList<>();
    for (int i = 0; i < levels.size(); i++) {
      String row = columns.row(cells.get(i), layout.columns());
      String bar = bar(levels.get(i).quantity(), layout);
      lines.add(new AttributedString(bar.isEmpty() ? row : row + StableColumns.GAP + bar, style));
    }
    while (lines.size() < layout.rows()) {
      lines.add(AttributedString.EMPTY);
    }
    return lines;
  }

  private String bar(BigDecimal quantity, Layout layout) {
    int perCell = barSteps.length();
    int steps =
        quantity
            .multiply(BigDecimal.valueOf((long) layout.barWidth() * perCell))
            .divide(layout.largest(), 0, RoundingMode.CEILING)
            .intValueExact();
    String whole = barSteps.substring(perCell - 1).repeat(steps / perCell);
    return steps % perCell == 0 ? whole : whole + barSteps.charAt(steps % perCell - 1);
  }

  private static List<List<String>> cells(String side, List<PriceLevel> levels) {
    List<List<String>> rows = new ArrayList<>();
    BigDecimal total = BigDecimal.ZERO;
    for (PriceLevel level : levels) {
      total = total.add(level.quantity());
      rows.add(
          List.of(
              side,
              level.price().toPlainString(),
              level.quantity().toPlainString(),
              total.toPlainString(),
              String.valueOf(level.orders())));
    }
    return rows;
  }

  private int widthWithBar(int count) {
    return columns.heading(count).length() + StableColumns.GAP.length() + MIN_BAR;
  }

  private static int columnCount(LadderFrame frame) {
    return NEEDED_COLUMNS + (levels(frame).anyMatch(level -> level.orders() > 0) ? 2 : 1);
  }

  private static Stream<PriceLevel> levels(LadderFrame frame) {
    return Stream.concat(frame.bids().stream(), frame.asks().stream());
  }
}
