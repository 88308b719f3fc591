package dev.outcry.binance;

import dev.outcry.client.FeedStatistics;
import dev.outcry.v1.Trade;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The feed's book, trades and statistics: written by its thread, and read by others. */
final class FeedState {
  private static final int MAX_TRADES = 100;

  private final Deque<Trade> trades = new ArrayDeque<>();
  private final LongSummaryStatistics latencyMs = new LongSummaryStatistics();
  private @Nullable DepthBook book;
  private String problem = "connecting";
  private long messages;
  private long gaps;
  private long connections;

  synchronized void connected() {
    connections++;
  }

  synchronized void show(DepthBook current) {
    book = current;
  }

  synchronized void lose(String why) {
    book = null;
    problem = why;
  }

  /** Applies an update to the book that is shown. */
  synchronized DepthBook.Step apply(DepthBook shown, StreamMessage.Depth update, long nowMs) {
    DepthBook.Step step = shown.apply(update);
    if (step == DepthBook.Step.GAP) {
      gaps++;
    } else {
      messages++;
      latencyMs.accept(Math.max(0, nowMs - update.timeMs()));
    }
    return step;
  }

  synchronized void add(Trade trade) {
    messages++;
    if (trades.isEmpty() || trade.getTradeId() > trades.getFirst().getTradeId()) {
      trades.addFirst(trade);
    }
    if (trades.size() > MAX_TRADES) {
      trades.removeLast();
    }
  }

  synchronized BinanceView view(int levels) {
    var statistics =
        new FeedStatistics(
            messages,
            gaps,
            0,
            Math.max(0, connections - 1),
            Duration.ofNanos((long) (latencyMs.getAverage() * 1e6)),
            Duration.ofMillis(Math.max(0, latencyMs.getMax())));
    List<Trade> latest = List.copyOf(trades);
    return book == null
        ? new BinanceView(Optional.of(problem), 0, List.of(), List.of(), latest, statistics)
        : new BinanceView(
            Optional.empty(),
            book.lastId(),
            book.bids(levels),
            book.asks(levels),
            latest,
            statistics);
  }
}
