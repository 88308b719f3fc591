package dev.outcry.console.ladder;

import dev.outcry.client.FeedStatistics;
import dev.outcry.client.LocalBook.PriceLevel;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The numbers around the ladder, in words. */
final class MarketSummary {
  private static final BigDecimal HALF = new BigDecimal("0.5");

  private MarketSummary() {}

  /** Returns the spread, or why there is none. */
  static String spread(LadderFrame frame) {
    if (frame.problem().isPresent()) {
      return "no current book";
    } else if (frame.bids().isEmpty()) {
      return frame.asks().isEmpty() ? "the book is empty" : "no bids";
    } else if (frame.asks().isEmpty()) {
      return "no asks";
    }
    BigDecimal spread = frame.asks().get(0).price().subtract(frame.bids().get(0).price());
    BigDecimal ticks = spread.divide(frame.tick(), 2, RoundingMode.HALF_EVEN).stripTrailingZeros();
    BigDecimal mid = mid(frame).abs();
    return "%s %s (%s %s%s)"
        .formatted(
            spread.signum() > 0 ? "spread" : spread.signum() == 0 ? "LOCKED" : "CROSSED",
            spread.toPlainString(),
            ticks.toPlainString(),
            ticks.abs().compareTo(BigDecimal.ONE) == 0 ? "tick" : "ticks",
            mid.signum() == 0 ? "" : ", " + basisPoints(spread, mid) + " bp");
  }

  /** Gives a tiny spread four places, since one tick of a high price would round to 0.00 bp. */
  private static String basisPoints(BigDecimal spread, BigDecimal mid) {
    BigDecimal points = spread.movePointRight(4).divide(mid, 4, RoundingMode.HALF_EVEN);
    boolean tiny =
        points.signum() != 0 && points.abs().movePointRight(1).compareTo(BigDecimal.ONE) < 0;
    return points.setScale(tiny ? 4 : 2, RoundingMode.HALF_EVEN).toPlainString();
  }

  /** Returns the mid, the microprice and the imbalances, with dashes while a side is empty. */
  static List<String> prices(LadderFrame frame) {
    if (frame.bids().isEmpty() || frame.asks().isEmpty()) {
      return List.of("mid -", "microprice -", "imbalance -");
    }
    PriceLevel bid = frame.bids().get(0);
    PriceLevel ask = frame.asks().get(0);
    BigDecimal microprice =
        bid.price()
            .multiply(ask.quantity())
            .add(ask.price().multiply(bid.quantity()))
            .divide(
                bid.quantity().add(ask.quantity()),
                frame.tick().scale() + 2,
                RoundingMode.HALF_EVEN);
    return List.of(
        "mid " + mid(frame).toPlainString(),
        "microprice " + microprice.toPlainString(),
        "imbalance %s best, %s shown"
            .formatted(
                imbalance(bid.quantity(), ask.quantity()),
                imbalance(total(frame.bids()), total(frame.asks()))));
  }

  private static BigDecimal mid(LadderFrame frame) {
    return frame.bids().get(0).price().add(frame.asks().get(0).price()).multiply(HALF);
  }

  private static BigDecimal total(List<PriceLevel> side) {
    return side.stream().map(PriceLevel::quantity).reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static String imbalance(BigDecimal bids, BigDecimal asks) {
    BigDecimal percent =
        bids.subtract(asks).movePointRight(2).divide(bids.add(asks), 1, RoundingMode.HALF_EVEN);
    return (percent.signum() > 0 ? "+" : "") + percent.toPlainString() + "%";
  }

  static List<String> feed(FeedStatistics feed) {
    List<String> facts = new ArrayList<>();
    facts.add("messages " + feed.messages());
    facts.add("gaps " + feed.gaps());
    if (feed.checksumFailures() > 0) {
      facts.add("bad checksums " + feed.checksumFailures());
    }
    facts.add("reconnects " + feed.reconnects());
    facts.add(
        feed.maxLatency().isZero()
            ? "latency -"
            : "latency " + millis(feed.meanLatency()) + " ms, max " + millis(feed.maxLatency()));
    return facts;
  }

  private static String millis(Duration time) {
    return String.format(Locale.ROOT, "%.1f", time.toSeconds() * 1e3 + time.toNanosPart() / 1e6);
  }
}
