package dev.outcry.matcher.snapshot;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Freezes a list that grows only at its end, in constant time. Each item is frozen just before it
 * first changes, or else when its turn comes to be written.
 */
public final class ListFreezer {
  private final IntFunction<FrozenState> freezeItem;
  private @Nullable Map<Integer, FrozenState> frozenEarly;
  private int next;
  private int length;

  public ListFreezer(IntFunction<FrozenState> freezeItem) {
    this.freezeItem = freezeItem;
  }

  public FrozenState freeze(int size) {
    thaw();
    length = size;
    return FrozenState.list(size, this::take);
  }

  /** Must be called before an item changes. */
  public void beforeChange(int index) {
    if (index < length && index >= next) {
      if (frozenEarly == null) {
        frozenEarly = new HashMap<>();
      }
      frozenEarly.computeIfAbsent(index, freezeItem::apply);
    }
  }

  /** Keeps nothing more for the last {@link #freeze}, whose result must not be used again. */
  public void thaw() {
    frozenEarly = null;
    next = 0;
    length = 0;
  }

  private FrozenState take(int index) {
    next = index + 1;
    FrozenState item = frozenEarly == null ? null : frozenEarly.remove(index);
    return item == null ? freezeItem.apply(index) : item;
  }
}
