package dev.outcry.book;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One side's price levels, by key (the rank in ticks). The {@link PriceLadder} keeps them sorted,
 * and two shortcuts let most commands skip it.
 *
 * <p>A direct-mapped table on a key's low bits finds its level, or shows that there is none, in one
 * lookup. Keys that share a slot fall back to the ladder, so no choice of prices makes this slow.
 *
 * <p>Most new levels empty before anything needs them sorted, so the newest level is kept out of
 * the ladder and the table. Every ordered query must go through {@link #sorted}, which inserts it
 * first; otherwise matching could skip a price.
 */
final class LevelIndex {
  private static final int SLOTS_PER_LEVEL = 16;
  private static final int MAX_SLOTS = 1 << 16;
  private static final PriceLevel SHARED = new PriceLevel();

  private final PriceLadder ladder = new PriceLadder();
  private PriceLevel newest = ladder.create();
  private PriceLevel[] slots = {PriceLevel.NONE};

  /** How many levels belong in each slot that is {@link #SHARED}. */
  private int[] sharing = {0};

  private int size;
  private int capacity;

  /** Returns the level with the lowest key. */
  PriceLevel first() {
    return sorted().first();
  }

  /** Returns the level with the lowest key at or above this one. */
  PriceLevel ceiling(long key) {
    return sorted().ceiling(key);
  }

  /** Returns the level after this one. */
  PriceLevel next(PriceLevel level) {
    return sorted().next(level);
  }

  /** Returns the level with this key, adding an empty one if there is none. */
  PriceLevel obtain(long key) {
    PriceLevel level = slots[slot(key)];
    if (level.key == key) {
      return level;
    }
    if (newest.key == key) {
      return newest;
    }
    if (level == SHARED) {
      return obtainFromLadder(key);
    }
    sorted();
    newest.key = key;
    return newest;
  }

  void remove(PriceLevel level) {
    if (level == newest) {
      level.key = PriceLevel.NO_KEY;
      return;
    }
    int slot = slot(level.key);
    if (slots[slot] == level || --sharing[slot] == 0) {
      slots[slot] = PriceLevel.NONE;
    }
    size--;
    ladder.remove(level);
    ladder.discard(level);
  }

  long footprintBytes() {
    int branches = sorted().branches();
    return Footprint.ofLevels(size, branches);
  }

  long heldBytes() {
    return sorted().heldBytes();
  }

  /** Returns an index of the same levels, with nothing spare. This one must not be used again. */
  LevelIndex trimmed() {
    if (heldBytes() == footprintBytes()) {
      return this;
    }
    List<PriceLevel> all = new ArrayList<>(size);
    for (PriceLevel level = first(); level.exists(); level = next(level)) {
      all.add(level);
    }
    LevelIndex fresh = new LevelIndex();
    all.forEach(level -> fresh.added(fresh.ladder.putIfAbsent(fresh.ladder.adopt(level))));
    return fresh;
  }

  private PriceLevel obtainFromLadder(long key) {
    sorted();
    newest.key = key;
    return insertNewest();
  }

  private PriceLadder sorted() {
    if (newest.key != PriceLevel.NO_KEY) {
      insertNewest();
    }
    return ladder;
  }

  /** Inserts the newest level unless its key already has one, and returns the key's level. */
  private PriceLevel insertNewest() {
    PriceLevel level = ladder.putIfAbsent(newest);
    if (level != newest) {
      newest.key = PriceLevel.NO_KEY;
      return level;
    }
    newest = ladder.create();
    added(level);
    return level;
  }

  private void added(PriceLevel level) {
    if (++size > capacity) {
      grow();
    } else {
      addToTable(level);
    }
  }

  private void grow() {
    int length = Math.max(1, capacity) * 4 * SLOTS_PER_LEVEL;
    capacity = length < MAX_SLOTS ? length / SLOTS_PER_LEVEL : Integer.MAX_VALUE;
    slots = new PriceLevel[length];
    sharing = new int[length];
    Arrays.fill(slots, PriceLevel.NONE);
    for (PriceLevel level = ladder.first(); level.exists(); level = ladder.next(level)) {
      addToTable(level);
    }
  }

  private void addToTable(PriceLevel level) {
    int slot = slot(level.key);
    if (!slots[slot].exists()) {
      slots[slot] = level;
    } else if (slots[slot] == SHARED) {
      sharing[slot]++;
    } else {
      slots[slot] = SHARED;
      sharing[slot] = 2;
    }
  }

  private int slot(long key) {
    return (int) key & (slots.length - 1);
  }
}
