package dev.outcry.matcher.market;

import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Items ordered by the time at which they are due. The next time is cached. */
public final class TimerQueue<T> {
  /** Later than any partition's clock can show. */
  public static final long NEVER = Long.MAX_VALUE;

  private record Entry<T>(long dueNs, T item) {}

  private final IdentityHashMap<T, Entry<T>> entries = new IdentityHashMap<>();
  private final NavigableSet<Entry<T>> order;
  private long nextNs = NEVER;

  /** Orders items that are due together by {@code ties}, which must distinguish any two. */
  public TimerQueue(Comparator<T> ties) {
    order =
        new TreeSet<>(
            Comparator.<Entry<T>>comparingLong(Entry::dueNs).thenComparing(Entry::item, ties));
  }

  /** Adds or moves an item. {@link #NEVER} removes it. */
  public void set(T item, long dueNs) {
    Entry<T> old = entries.get(item);
    if (dueNs == (old == null ? NEVER : old.dueNs())) {
      return;
    }
    if (old != null) {
      order.remove(old);
    }
    if (dueNs == NEVER) {
      entries.remove(item);
    } else {
      Entry<T> entry = new Entry<>(dueNs, item);
      entries.put(item, entry);
      order.add(entry);
    }
    nextNs = order.isEmpty() ? NEVER : order.first().dueNs();
  }

  /** Returns when the first item is due, or {@link #NEVER}. */
  public long nextNs() {
    return nextNs;
  }

  public T first() {
    return order.first().item();
  }
}
