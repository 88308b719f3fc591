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
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** Lays a frame out as lines of text. */
final class LadderRenderer {
  private static final int PLAIN_WIDTH = 100;
  private static final int MAX_WIDTH = 132;
  private static final int MIN_PLAIN_TRADES = 10;
  private static final int TRADE_COLUMNS = 4;
  private static final String GUTTER = "   ";
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** The column headings and the spread. */
  private static final int FIXED_ROWS = 2;

  private final LadderRows screenLadder = new LadderRows("▏▎▍▌▋▊▉█");
  private final LadderRows plainLadder = new LadderRows("#");
  private final StableColumns tradeColumns = new StableColumns("TRADED", "PRICE", "SIZE", "BY");

  /** Returns ASCII text that leaves nothing out, however wide or long that makes it. */
  List<String> plainText(LadderFrame frame, Instant now) {
    int rows = Math.max(MIN_PLAIN_TRADES, frame.bids().size() + frame.asks().size() + 1);
    List<AttributedString> trades = drawTrades(frame.trades(), rows);
    int left = Math.max(PLAIN_WIDTH - tradesWidth(trades), leftWidth(plainLadder, frame));
    List<AttributedString> lines = header(frame, now, Integer.MAX_VALUE);
    lines.addAll(beside(plainLadder.draw(frame, left, 0), left, trades));
    lines.addAll(wrap(MarketSummary.feed(frame.statistics()), Styles.PLAIN, Integer.MAX_VALUE));
    return lines.stream().map(line -> line.toString().stripTrailing()).toList();
  }

  /** Fits the frame to a screen, by dropping the trades, optional columns and outer levels. */
  List<AttributedString> screen(
      LadderFrame whole, Instant now, int depth, int columns, int height) {
    int width = Math.min(columns, MAX_WIDTH);
    List<String> facts = new ArrayList<>(MarketSummary.feed(whole.statistics()));
    facts.add("q quits");
    List<AttributedString> footer = wrap(facts, Styles.QUIET, width);
    int spare = height - header(whole, now, width).size() - footer.size() - FIXED_ROWS;
    int rows = Math.max(1, Math.min(depth, spare / 2));
    LadderFrame frame = whole.limitedTo(rows);

    List<AttributedString> trades = drawTrades(frame.trades(), 2 * rows + 1);
    if (leftWidth(screenLadder, frame) + tradesWidth(trades) > width) {
      trades = List.of();
    }
    int left = width - tradesWidth(trades);
    List<AttributedString> lines = header(frame, now, width);
    lines.addAll(beside(screenLadder.draw(frame, left, rows), left, trades));
    lines.addAll(footer);
    return lines.stream().limit(height).map(line -> cut(line, width)).toList();
  }

  /** Draws a heading and at most the given number of trades, all of one width. */
  private List<AttributedString> drawTrades(List<Trade> trades, int rows) {
    List<Trade> shown = trades.stream().limit(rows).toList();
    shown.forEach(trade -> tradeColumns.fit(cells(trade)));
    List<AttributedString> lines = new ArrayList<>();
    lines.add(new AttributedString(tradeColumns.heading(TRADE_COLUMNS), Styles.QUIET));
    for (Trade trade : shown) {
      lines.add(new AttributedString(tradeColumns.row(cells(trade), TRADE_COLUMNS), style(trade)));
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

  private static int leftWidth(LadderRows ladder, LadderFrame frame) {
    return Math.max(ladder.wantedWidth(frame), MarketSummary.spread(frame).length());
  }

  private static int tradesWidth(List<AttributedString> trades) {
    return trades.isEmpty() ? 0 : GUTTER.length() + trades.get(0).length();
  }

  private static List<AttributedString> header(LadderFrame frame, Instant now, int width) {
    boolean lost = frame.problem().isPresent();
    List<AttributedString> title =
        List.of(
            text(frame.title(), Styles.STRONG),
            lost ? text("FEED LOST", Styles.ALARM.inverse()) : text("live", Styles.BUY),
            text(frame.phase(), Styles.PLAIN),
            text(CLOCK.format(now) + " UTC", Styles.QUIET));
    List<AttributedString> lines = wrap(title, StableColumns.GAP, width);
    if (lost) {
      List<AttributedString> words =
          List.of(frame.problem().get().split(" ", -1)).stream()
              .map(word -> text(word, Styles.ALARM))
              .toList();
      lines.addAll(wrap(words, " ", width));
    } else {
      lines.addAll(wrap(MarketSummary.prices(frame), Styles.PLAIN, width));
    }
    return lines;
  }

  /** Replaces control characters, since a source's text may come from a remote server. */
  private static AttributedString text(String words, AttributedStyle style) {
    return new AttributedString(words.replaceAll("[^ -~\\p{L}\\p{N}]", "?"), style);
  }

  private static List<AttributedString> wrap(List<String> facts, AttributedStyle style, int width) {
    return wrap(facts.stream().map(fact -> text(fact, style)).toList(), StableColumns.GAP, width);
  }

  private static List<AttributedString> wrap(List<AttributedString> parts, String gap, int width) {
    List<AttributedString> lines = new ArrayList<>();
    var line = new AttributedStringBuilder();
    for (AttributedString part : parts) {
      if (line.length() > 0 && line.length() + gap.length() + part.length() > width) {
        lines.add(line.toAttributedString());
        line = new AttributedStringBuilder();
      }
      line.append(line.length() > 0 ? gap : "").append(part);
    }
    lines.add(line.toAttributedString());
    return lines;
  }

  private static List<AttributedString> beside(
      List<AttributedString> left, int leftWidth, List<AttributedString> right) {
    List<AttributedString> lines = new ArrayList<>();
    for (int i = 0; i < Math.max(left.size(), right.size()); i++) {
      var line = new AttributedStringBuilder();
      line.append(i < left.size() ? left.get(i) : AttributedString.EMPTY);
      if (i < right.size()) {
        line.append(" ".repeat(leftWidth - line.length())).append(GUTTER).append(right.get(i));
      }
      lines.add(line.toAttributedString());
    }
    return lines;
  }

  /** Marks the cut, so that half a number is not taken for a whole one. */
  private static AttributedString cut(AttributedString line, int width) {
    return line.length() <= width
        ? line
        : new AttributedStringBuilder().append(line, 0, width - 1).append("…").toAttributedString();
  }
}
