package dev.outcry.wire;

import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Level;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One instrument's levels, rebuilt from its updates and checked against them. Not thread-safe. */
public final class DepthCopy {
  /** What an update did to the copy. */
  public enum Step {
    /** The copy is complete and up to date. */
    CURRENT,
    /** The copy needs a snapshot, or the rest of one. */
    WAITING,
    /** A delta was missed or repeated. The copy now needs a snapshot. */
    GAP,
    /** The checksum differs. The copy now needs a snapshot. */
    CORRUPT
  }

  private final NavigableMap<Long, Level> bids = new TreeMap<>(Comparator.reverseOrder());
  private final NavigableMap<Long, Level> asks = new TreeMap<>();
  private long sequence;
  private long checksum;
  private boolean current;
  private boolean loading;

  public Step apply(BookUpdate update) {
    if (!update.hasSnapshot()) {
      if (!current) {
        return Step.WAITING;
      }
      current = update.getSequence() == sequence + 1;
      return current ? merge(update, true) : Step.GAP;
    }
    if (update.getSnapshot().getFirst()) {
      bids.clear();
      asks.clear();
      checksum = 0;
      current = false;
      loading = true;
    }
    return loading ? merge(update, update.getSnapshot().getLast()) : Step.WAITING;
  }

  private Step merge(BookUpdate update, boolean whole) {
    merge(true, bids, update.getBidsList());
    merge(false, asks, update.getAsksList());
    sequence = update.getSequence();
    if (!whole) {
      return Step.WAITING;
    }
    loading = false;
    current = checksum == update.getChecksum();
    return current ? Step.CURRENT : Step.CORRUPT;
  }

  private void merge(boolean bid, NavigableMap<Long, Level> side, List<Level> levels) {
    for (Level level : levels) {
      long price = level.getPrice();
      Level old = level.getQuantity() == 0 ? side.remove(price) : side.put(price, level);
      checksum += BookChecksum.of(bid, price, level.getQuantity(), level.getOrders());
      if (old != null) {
        checksum -= BookChecksum.of(bid, price, old.getQuantity(), old.getOrders());
      }
    }
  }

  public boolean isCurrent() {
    return current;
  }

  /** Returns a live view of the bids by price, best first. */
  public NavigableMap<Long, Level> bids() {
    return Collections.unmodifiableNavigableMap(bids);
  }

  /** Returns a live view of the asks by price, best first. */
  public NavigableMap<Long, Level> asks() {
    return Collections.unmodifiableNavigableMap(asks);
  }

  /** Returns the number of the last delta in the copy. */
  public long sequence() {
    return sequence;
  }

  public long checksum() {
    return checksum;
  }
}
