package dev.outcry.console.web;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OutcryException;
import dev.outcry.v1.AccountBalances;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.v1.StreamStatusResponse;
import dev.outcry.v1.Trade;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What one viewer has yet to be told. It stays small however fast the market is and however slow
 * the viewer: a newer state replaces an older one, and only the latest trades and fills are kept.
 */
final class PendingUpdates implements OrderListener {
  private static final int MAX_ROWS = 100;

  private final QueueBook book = new QueueBook();
  private final Deque<Trade> trades = new ArrayDeque<>();
  private final Deque<Report> fills = new ArrayDeque<>();
  private @Nullable StreamStatusResponse status;
  private @Nullable AccountBalances balances;
  private @Nullable OutcryException failure;
  private CompletableFuture<Void> changed = new CompletableFuture<>();
  private boolean bookChanged;
  private boolean accountChanged;

  /** The changes for one frame. The front of the book is present only if the book has changed. */
  record Batch(
      QueueBook.@Nullable Front front,
      boolean bookOverflowed,
      List<Trade> trades,
      List<Report> fills,
      @Nullable StreamStatusResponse status,
      @Nullable AccountBalances balances,
      boolean accountChanged) {}

  synchronized void onDepth() {
    bookChanged = true;
    changed.complete(null);
  }

  synchronized void onQueue(StreamQueueResponse update) {
    book.apply(update);
    onDepth();
  }

  synchronized void onTrade(Trade trade) {
    keep(trade, trades);
    changed.complete(null);
  }

  synchronized void onStatus(StreamStatusResponse latest) {
    status = latest;
    changed.complete(null);
  }

  @Override
  public synchronized void onReport(Report report) {
    if (report.getType() == ReportType.REPORT_TYPE_FILL) {
      keep(report, fills);
    }
    accountChanged = true;
    changed.complete(null);
  }

  @Override
  public synchronized void onBalances(AccountBalances latest) {
    balances = latest;
    changed.complete(null);
  }

  @Override
  public synchronized void onFailure(OutcryException cause) {
    failure = cause;
    changed.complete(null);
  }

  private static <T> void keep(T row, Deque<T> rows) {
    if (rows.size() == MAX_ROWS) {
      rows.removeFirst();
    }
    rows.addLast(row);
  }

  /** Completes as soon as there is something to take. */
  synchronized CompletableFuture<Void> changed() {
    return changed;
  }

  /** Returns the changes since the last call, or throws the failure of a subscription. */
  synchronized Batch take() {
    if (failure != null) {
      throw failure;
    }
    var batch =
        new Batch(
            bookChanged ? book.takeFront() : null,
            book.hasOverflowed(),
            List.copyOf(trades),
            List.copyOf(fills),
            status,
            balances,
            accountChanged);
    trades.clear();
    fills.clear();
    status = null;
    balances = null;
    bookChanged = false;
    accountChanged = false;
    changed = new CompletableFuture<>();
    return batch;
  }
}
