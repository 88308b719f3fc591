package dev.outcry.console.ladder;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;

/** Lays a picture out as lines of text. */
final class LadderRenderer {
  private static final int PAGE_WIDTH = 100;
  private static final int MAX_WIDTH = 132;
  private static final int MIN_PAGE_TRADES = 10;
  private static final String GUTTER = "   ";

  /** The column headings and the spread. */
  private static final int FIXED_ROWS = 2;

  private final LadderRows screenRungs = new LadderRows("▏▎▍▌▋▊▉█");
  private final LadderRows pageRungs = new LadderRows("#");
  private final RecentTrades tape = new RecentTrades();

  /** Returns ASCII text that leaves nothing out, however wide or long that makes it. */
  List<String> page(LadderFrame picture, Instant now) {
    int rows = Math.max(MIN_PAGE_TRADES, picture.bids().size() + picture.asks().size() + 1);
    List<AttributedString> trades = tape.draw(picture.trades(), rows);
    int left = Math.max(PAGE_WIDTH - room(trades), leftWidth(pageRungs, picture));
    List<AttributedString> lines = head(picture, now, Integer.MAX_VALUE);
    lines.addAll(beside(pageRungs.draw(picture, left, 0), left, trades));
    lines.addAll(wrap(MarketSummary.feed(picture.statistics()), Styles.PLAIN, Integer.MAX_VALUE));
    return lines.stream().map(line -> line.toString().stripTrailing()).toList();
  }

  /** Returns what fits a screen. The trades, the lesser columns and the outer levels give way. */
  List<AttributedString> screen(
      LadderFrame whole, Instant now, int depth, int columns, int height) {
    int width = Math.min(columns, MAX_WIDTH);
    List<String> facts = new ArrayList<>(MarketSummary.feed(whole.statistics()));
    facts.add("q quits");
    List<AttributedString> foot = wrap(facts, Styles.QUIET, width);
    int spare = height - head(whole, now, width).size() - foot.size() - FIXED_ROWS;
    int rows = Math.max(1, Math.min(depth, spare / 2));
    LadderFrame picture = whole.limitedTo(rows);

    List<AttributedString> trades = tape.draw(picture.trades(), 2 * rows + 1);
    if (leftWidth(screenRungs, picture) + room(trades) > width) {
      trades = List.of();
    }
    int left = width - room(trades);
    List<AttributedString> lines = head(picture, now, width);
    lines.addAll(beside(screenRungs.draw(picture, left, rows), left, trades));
    lines.addAll(foot);
    return lines.stream().limit(height).map(line -> cut(line, width)).toList();
  }

  private static int leftWidth(LadderRows rungs, LadderFrame picture) {
    return Math.max(rungs.wantedWidth(picture), MarketSummary.spread(picture).length());
  }

  private static int room(List<AttributedString> trades) {
    return trades.isEmpty() ? 0 : GUTTER.length() + trades.get(0).length();
  }

  private static List<AttributedString> head(LadderFrame picture, Instant now, int width) {
    boolean lost = picture.problem().isPresent();
    List<AttributedString> title =
        List.of(
            text(picture.title(), Styles.STRONG),
            lost ? text("FEED LOST", Styles.ALARM.inverse()) : text("live", Styles.BUY),
            text(picture.phase(), Styles.PLAIN),
            text(RecentTrades.CLOCK.format(now) + " UTC", Styles.QUIET));
    List<AttributedString> lines = wrap(title, StableColumns.GAP, width);
    if (lost) {
      List<AttributedString> words =
          List.of(picture.problem().get().split(" ", -1)).stream()
              .map(word -> text(word, Styles.ALARM))
              .toList();
      lines.addAll(wrap(words, " ", width));
    } else {
      lines.addAll(wrap(MarketSummary.prices(picture), Styles.PLAIN, width));
    }
    return lines;
  }

  /** A source's words may come from a server, and must not steer the terminal. */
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
