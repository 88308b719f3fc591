package dev.outcry.console.ladder;

import dev.outcry.v1.Trade;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStyle;

/** Recent trades, newest first. */
final class RecentTrades {
  static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final int COLUMNS = 4;

  private final StableColumns columns = new StableColumns("TRADED", "PRICE", "SIZE", "BY");

  /** Draws a heading and at most the given number of trades, all of one width. */
  List<AttributedString> draw(List<Trade> trades, int rows) {
    List<Trade> shown = trades.stream().limit(rows).toList();
    shown.forEach(trade -> columns.fit(cells(trade)));
    List<AttributedString> lines = new ArrayList<>();
    lines.add(new AttributedString(columns.heading(COLUMNS), Styles.QUIET));
    for (Trade trade : shown) {
      lines.add(new AttributedString(columns.row(cells(trade), COLUMNS), style(trade)));
    }
    return lines;
  }

  private static List<String> cells(Trade trade) {
    return List.of(
        CLOCK.format(Instant.EPOCH.plusNanos(trade.getTimeNs())),
        BigDecimal.valueOf(trade.getPrice(), trade.getPriceScale()).toPlainString(),
        BigDecimal.valueOf(trade.getQuantity(), trade.getQuantityScale()).toPlainString(),
        EnumWords.of(trade.getAggressor()));
  }

  private static AttributedStyle style(Trade trade) {
    return switch (trade.getAggressor()) {
      case AGGRESSOR_BUY -> Styles.BUY;
      case AGGRESSOR_SELL -> Styles.SELL;
      default -> Styles.PLAIN;
    };
  }
}
