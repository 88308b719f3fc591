package dev.outcry.book;

import java.util.Arrays;

/**
 * One side's levels, by key and in order. The {@link PriceLadder} has the order, and two things in
 * front of it spare most commands the way through it.
 *
 * <p>A table on the low bits of a key tells its level, or that there is none, in one step. Where
 * keys share a slot the ladder decides, so no choice of prices can make this slow.
 *
 * <p>Most new levels are gone before anyone asks what comes next, so the newest stays out of the
 * ladder and the table until then, or until another comes.
 */
final class LevelIndex {
  private static final int SLOTS_A_LEVEL = 16;
  private static final int MAX_SLOTS = 1 << 16;
  private static final PriceLevel SHARED = new PriceLevel(0);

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

  private PriceLevel obtainFromLadder(long key) {
    sorted();
    newest.key = key;
    return file();
  }

  private PriceLadder sorted() {
    if (newest.key != PriceLevel.NO_KEY) {
      file();
    }
    return ladder;
  }

  /**
   * Puts the newest level in the ladder and the table, unless its key has one. Returns the key's.
   */
  private PriceLevel file() {
    PriceLevel level = ladder.putIfAbsent(newest);
    if (level != newest) {
      newest.key = PriceLevel.NO_KEY;
      return level;
    }
    newest = ladder.create();
    if (++size > capacity) {
      grow();
    } else {
      enter(level);
    }
    return level;
  }

  private void grow() {
    int length = Math.max(1, capacity) * 4 * SLOTS_A_LEVEL;
    capacity = length < MAX_SLOTS ? length / SLOTS_A_LEVEL : Integer.MAX_VALUE;
    slots = new PriceLevel[length];
    sharing = new int[length];
    Arrays.fill(slots, PriceLevel.NONE);
    for (PriceLevel level = ladder.first(); level.exists(); level = ladder.next(level)) {
      enter(level);
    }
  }

  private void enter(PriceLevel level) {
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
