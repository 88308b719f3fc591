package dev.outcry.console.web;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OutcryException;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.v1.StreamStatusResponse;
import dev.outcry.v1.Trade;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one viewer has yet to be told. It stays small however fast the market is and however slow
 * the viewer: a newer state replaces an older one, and only the latest trades and fills are kept.
 */
final class PendingUpdates implements OrderListener {
  private static final int MAX_ROWS = 100;

  private final QueueBook queues = new QueueBook();
  private final Deque<Trade> trades = new ArrayDeque<>();
  private final Deque<Report> fills = new ArrayDeque<>();
  private @Nullable StreamStatusResponse status;
  private @Nullable OutcryException failure;
  private boolean bookChanged;
  private boolean accountChanged;

  /** The changes since the last were taken. The queues are present if the book has changed. */
  record Taken(
      QueueBook.@Nullable Front queues,
      boolean queuesOverflowed,
      List<Trade> trades,
      List<Report> fills,
      @Nullable StreamStatusResponse status,
      boolean accountChanged) {}

  synchronized void onDepth() {
    bookChanged = true;
    notifyAll();
  }

  synchronized void onQueue(StreamQueueResponse update) {
    queues.apply(update);
    onDepth();
  }

  synchronized void onTrade(Trade trade) {
    keep(trade, trades);
    notifyAll();
  }

  synchronized void onStatus(StreamStatusResponse latest) {
    status = latest;
    notifyAll();
  }

  @Override
  public synchronized void onReport(Report report) {
    if (report.getType() == ReportType.REPORT_TYPE_FILL) {
      keep(report, fills);
    }
    accountChanged = true;
    notifyAll();
  }

  @Override
  public synchronized void onFailure(OutcryException cause) {
    failure = cause;
    notifyAll();
  }

  private static <T> void keep(T row, Deque<T> rows) {
    if (rows.size() == MAX_ROWS) {
      rows.removeFirst();
    }
    rows.addLast(row);
  }

  /** Waits for a change, and returns an empty result if none comes in time. */
  @SuppressWarnings("WaitNotInLoop") // Waking early only sends a heartbeat early.
  synchronized Taken take(long patienceMs) throws InterruptedException {
    if (!bookChanged && !accountChanged && trades.isEmpty() && status == null && failure == null) {
      wait(patienceMs);
    }
    if (failure != null) {
      throw failure;
    }
    var taken =
        new Taken(
            bookChanged ? queues.takeFront() : null,
            queues.hasOverflowed(),
            List.copyOf(trades),
            List.copyOf(fills),
            status,
            accountChanged);
    trades.clear();
    fills.clear();
    status = null;
    bookChanged = false;
    accountChanged = false;
    return taken;
  }
}
