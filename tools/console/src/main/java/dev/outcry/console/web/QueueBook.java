package dev.outcry.console.web;

import dev.outcry.v1.QueueEntry;
import dev.outcry.v1.Side;
import dev.outcry.v1.StreamQueueResponse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** An order-by-order copy of a book. A viewer sees only its best levels. Not thread-safe. */
final class QueueBook {
  static final int MAX_ORDERS = 50_000;
  static final int SHOWN_LEVELS = 24;
  static final int SHOWN_ORDERS_PER_LEVEL = 30;

  private final NavigableMap<Long, NavigableMap<Long, QueueEntry>> bids =
      new TreeMap<>(Comparator.reverseOrder());
  private final NavigableMap<Long, NavigableMap<Long, QueueEntry>> asks = new TreeMap<>();
  private final Set<Long> shown = new HashSet<>();
  private final Map<Long, StreamQueueResponse> losses = new HashMap<>();
  private int orders;
  private boolean loading;
  private boolean overflowed;

  /**
   * What a viewer draws.
   *
   * @param entries bids and then asks, best first and in queue order
   * @param losses for each entry of the previous front that has shrunk or gone, the quantity that
   *     it last lost, and when. The page shows a fill if a trade has the same time, price and
   *     quantity, and otherwise a cancel.
   */
  record Front(List<QueueEntry> entries, List<StreamQueueResponse> losses) {}

  void apply(StreamQueueResponse update) {
    if (overflowed) {
      return;
    }
    if (update.getSnapshot().getFirst()) {
      clear();
    }
    loading = update.hasSnapshot() && !update.getSnapshot().getLast();
    update.getEntriesList().forEach(entry -> apply(entry, update.getTimeNs()));
    if (orders > MAX_ORDERS) {
      overflowed = true;
      clear();
    }
  }

  private void apply(QueueEntry entry, long timeNs) {
    var side = entry.getSide() == Side.SIDE_BUY ? bids : asks;
    var level = side.computeIfAbsent(entry.getPrice(), price -> new TreeMap<>());
    long id = entry.getEntryId();
    orders -= level.size();
    QueueEntry before = entry.getQuantity() == 0 ? level.remove(id) : level.put(id, entry);
    orders += level.size();
    if (level.isEmpty()) {
      side.remove(entry.getPrice());
    }
    if (before != null && before.getQuantity() > entry.getQuantity() && shown.contains(id)) {
      var lost = entry.toBuilder().setQuantity(before.getQuantity() - entry.getQuantity());
      losses.put(id, StreamQueueResponse.newBuilder().setTimeNs(timeNs).addEntries(lost).build());
    }
  }

  private void clear() {
    bids.clear();
    asks.clear();
    shown.clear();
    losses.clear();
    orders = 0;
  }

  /** Tells whether the book has outgrown the copy, which then stays empty. */
  boolean hasOverflowed() {
    return overflowed;
  }

  Front takeFront() {
    List<QueueEntry> entries = new ArrayList<>();
    if (!loading) {
      addFront(bids.values(), entries);
      addFront(asks.values(), entries);
    }
    var front = new Front(entries, List.copyOf(losses.values()));
    losses.clear();
    shown.clear();
    entries.forEach(entry -> shown.add(entry.getEntryId()));
    return front;
  }

  private static void addFront(
      Collection<NavigableMap<Long, QueueEntry>> levels, List<QueueEntry> entries) {
    levels.stream()
        .limit(SHOWN_LEVELS)
        .forEach(
            level -> level.values().stream().limit(SHOWN_ORDERS_PER_LEVEL).forEach(entries::add));
  }
}
