package dev.outcry.book;

import java.util.Arrays;

/**
 * Keeps levels sorted by key, in a 64-way radix tree with path compression (a Patricia trie). Each
 * branch has a bitmap of the children that it has.
 *
 * <p>Every branch has at least two children, so there are fewer branches than levels, whatever the
 * keys. Nearby prices are two or three steps from the root, and none is more than eleven. Nothing
 * is hashed or rebalanced.
 *
 * <p>A slot is an index into {@code children}. It holds a branch's number, a level's negated
 * handle, or 0 at the root of an empty ladder.
 */
final class PriceLadder {
  private static final int DIGIT_BITS = 6;
  private static final int FAN_OUT = 1 << DIGIT_BITS;
  private static final int ROOT = 0;

  // A branch's fields: a key with its prefix, its bitmap, its digit's bit position, and its slot.
  private static final int PREFIX = 0;
  private static final int BITMAP = 1;
  private static final int SHIFT = 2;
  private static final int SLOT = 3;
  private static final int FIELDS = 4;

  private static final int RECENT = 32;

  private final int[] recent = new int[RECENT];
  private int[] children = new int[1];
  private long[] branches = {};
  private int branchesUsed = 1;
  private int freeBranch;
  private int liveBranches;
  private PriceLevel[] levels = {PriceLevel.NONE};
  private int levelsUsed = 1;
  private int freeLevel;

  /** Returns the level with the lowest key. */
  PriceLevel first() {
    return lowestUnder(children[ROOT]);
  }

  /** Returns the level with the lowest key at or above this one. */
  PriceLevel ceiling(long signedKey) {
    return ceilingUnder(children[ROOT], unsigned(signedKey));
  }

  /** Returns the level after this one. */
  PriceLevel next(PriceLevel level) {
    for (int slot = level.slot; slot != ROOT; slot = slotOf(slot >> DIGIT_BITS)) {
      int branch = slot >> DIGIT_BITS;
      long later = bitmap(branch) & (-2L << slot);
      if (later != 0) {
        return lowestUnder(lowestChild(branch, later));
      }
    }
    return PriceLevel.NONE;
  }

  /** Returns the number of branches, which depends only on the keys that are in the ladder. */
  int branches() {
    return liveBranches;
  }

  /** Counts the spare levels and branches too, but for the one level that is always at hand. */
  long heldBytes() {
    return Footprint.ofLevels(levelsUsed - 2L, branchesUsed - 1L);
  }

  /** Returns an empty level that has no key yet. */
  PriceLevel create() {
    PriceLevel level = freeLevel == 0 ? adopt(new PriceLevel()) : levels[freeLevel];
    freeLevel = level.slot;
    level.key = PriceLevel.NO_KEY;
    return level;
  }

  /** Takes back a level that is not in the ladder, for reuse. */
  void discard(PriceLevel level) {
    level.slot = freeLevel;
    freeLevel = level.handle;
  }

  /** Adds a level unless its key has one, and returns the level that the key has now. */
  PriceLevel putIfAbsent(PriceLevel fresh) {
    long key = unsigned(fresh.key);
    int slot = ROOT;
    int child = startFor(key);
    while (child > 0) {
      if (!covers(child, key)) {
        return link(split(slot, prefix(child), key), fresh);
      }
      recent[recentIndex(key)] = child;
      slot = slotFor(child, key);
      long bitmap = bitmap(child);
      if ((bitmap & (1L << slot)) == 0) {
        branches[child * FIELDS + BITMAP] = bitmap | (1L << slot);
        return link(slot, fresh);
      }
      child = children[slot];
    }
    if (child == 0) {
      return link(ROOT, fresh);
    }
    PriceLevel level = levels[-child];
    return level.key == fresh.key ? level : link(split(slot, unsigned(level.key), key), fresh);
  }

  /** Returns where a search starts: the branch that a nearby key last reached, or the root. */
  private int startFor(long key) {
    int branch = recent[recentIndex(key)];
    return branch != 0 && bitmap(branch) != 0 && covers(branch, key) ? branch : children[ROOT];
  }

  private static int recentIndex(long key) {
    return (int) (key >>> DIGIT_BITS) & (RECENT - 1);
  }

  void remove(PriceLevel level) {
    int slot = level.slot;
    if (slot == ROOT) {
      children[ROOT] = 0;
      return;
    }
    int branch = slot >> DIGIT_BITS;
    long bitmap = bitmap(branch) & ~(1L << slot);
    branches[branch * FIELDS + BITMAP] = bitmap;
    if ((bitmap & (bitmap - 1)) == 0) {
      put(slotOf(branch), lowestChild(branch, bitmap));
      branches[branch * FIELDS + BITMAP] = 0;
      branches[branch * FIELDS + SLOT] = freeBranch;
      freeBranch = branch;
      liveBranches--;
    }
  }

  private PriceLevel ceilingUnder(int child, long key) {
    if (child <= 0) {
      return Long.compareUnsigned(unsigned(levels[-child].key), key) >= 0
          ? levels[-child]
          : PriceLevel.NONE;
    }
    if (!covers(child, key)) {
      return Long.compareUnsigned(prefix(child), key) > 0 ? lowestUnder(child) : PriceLevel.NONE;
    }
    int slot = slotFor(child, key);
    if ((bitmap(child) & (1L << slot)) != 0) {
      PriceLevel found = ceilingUnder(children[slot], key);
      if (found.exists()) {
        return found;
      }
    }
    long later = bitmap(child) & (-2L << slot);
    return later == 0 ? PriceLevel.NONE : lowestUnder(lowestChild(child, later));
  }

  private PriceLevel lowestUnder(int top) {
    int child = top;
    while (child > 0) {
      child = lowestChild(child, bitmap(child));
    }
    return levels[-child];
  }

  /** Puts a branch in the slot, above what was there. Returns the slot in it for the new key. */
  private int split(int slot, long presentKey, long newKey) {
    liveBranches++;
    int branch = freeBranch;
    if (branch == 0) {
      branch = extendBranches();
    } else {
      freeBranch = slotOf(branch);
    }
    long highestDifference = Long.SIZE - 1L - Long.numberOfLeadingZeros(presentKey ^ newKey);
    branches[branch * FIELDS + SHIFT] = highestDifference - highestDifference % DIGIT_BITS;
    branches[branch * FIELDS + PREFIX] = newKey;
    int presentSlot = slotFor(branch, presentKey);
    int newSlot = slotFor(branch, newKey);
    branches[branch * FIELDS + BITMAP] = (1L << presentSlot) | (1L << newSlot);
    put(presentSlot, children[slot]);
    put(slot, branch);
    return newSlot;
  }

  private PriceLevel link(int slot, PriceLevel level) {
    level.slot = slot;
    children[slot] = -level.handle;
    return level;
  }

  private void put(int slot, int child) {
    children[slot] = child;
    if (child > 0) {
      branches[child * FIELDS + SLOT] = slot;
    } else {
      levels[-child].slot = slot;
    }
  }

  private int extendBranches() {
    if (branchesUsed * FIELDS >= branches.length) {
      int capacity = Math.min(branchesUsed + branchesUsed / 2, BookRules.MAX_ORDERS) + 1;
      branches = Arrays.copyOf(branches, capacity * FIELDS);
      children = Arrays.copyOf(children, capacity * FAN_OUT);
    }
    return branchesUsed++;
  }

  /** Gives a level a handle here, so that it can be added. */
  PriceLevel adopt(PriceLevel level) {
    if (levelsUsed == levels.length) {
      levels = Arrays.copyOf(levels, levelsUsed * 2);
    }
    level.handle = levelsUsed++;
    levels[level.handle] = level;
    return level;
  }

  private boolean covers(int branch, long key) {
    return (key ^ prefix(branch)) >>> branches[branch * FIELDS + SHIFT] >>> DIGIT_BITS == 0;
  }

  /** A slot's low six bits are its digit, so {@code 1L << slot} is its bit in the bitmap. */
  private int slotFor(int branch, long key) {
    return branch * FAN_OUT + ((int) (key >>> branches[branch * FIELDS + SHIFT]) & (FAN_OUT - 1));
  }

  private int lowestChild(int branch, long among) {
    return children[branch * FAN_OUT + Long.numberOfTrailingZeros(among)];
  }

  private long prefix(int branch) {
    return branches[branch * FIELDS + PREFIX];
  }

  private long bitmap(int branch) {
    return branches[branch * FIELDS + BITMAP];
  }

  private int slotOf(int branch) {
    return (int) branches[branch * FIELDS + SLOT];
  }

  private static long unsigned(long signedKey) {
    return signedKey ^ Long.MIN_VALUE;
  }
}
