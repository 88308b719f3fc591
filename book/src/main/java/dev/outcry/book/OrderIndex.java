package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.Arrays;

/**
 * Finds a live order by account and id: a hash table chained through the orders.
 *
 * <p>Most orders end soon. So a new one waits in a small table until another needs its slot, and a
 * bitmap tells which buckets are in use. A short life then never touches the buckets, which outgrow
 * the processor's caches.
 *
 * <p>Clients choose their ids, so they can make them collide. A long chain makes the table draw new
 * multipliers that a client cannot know. No output depends on the table's layout.
 */
final class OrderIndex {
  static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /**
   * Ids that differ only in this many low bits get neighbouring buckets. Most clients count their
   * ids up, and a large table then costs them few cache misses. Other ids fare no worse.
   */
  static final int RUN_BITS = 6;

  private static final int LONGEST_CHAIN = 24;

  /** Below this many buckets the table is kept sparse, for speed; above it, full, for size. */
  private static final int LARGE_TABLE = 1 << 19;

  private static final int SPARSENESS = 16;

  private static final int YOUNG_BITS = 9;
  private static final int YOUNG_SLOTS = 1 << YOUNG_BITS;
  private static final int ACCOUNT_STRIDE = 1_000_003;
  private static final int GOLDEN_RATIO_32 = (int) (GOLDEN_RATIO >>> Integer.SIZE);

  private final LiveOrder[] young = emptyBuckets(YOUNG_SLOTS);
  private LiveOrder[] buckets = emptyBuckets(YOUNG_SLOTS);
  private long[] inUse = new long[YOUNG_SLOTS / Long.SIZE];
  private int mask = YOUNG_SLOTS - 1;
  private int shift = Long.numberOfLeadingZeros(mask);
  private int capacity = YOUNG_SLOTS / SPARSENESS;
  private long idMultiplier = GOLDEN_RATIO;
  private long accountMultiplier = 0xC2B2AE3D27D4EB4FL;
  private int size;

  /** The young slot of the last {@link #find}. */
  private int sought;

  int size() {
    return size;
  }

  /** Returns the order, or {@link LiveOrder#NIL}. */
  LiveOrder find(int account, long id) {
    sought = slot(account, id);
    LiveOrder order = young[sought];
    if (order != NIL && order.is(account, id)) {
      return order;
    }
    int bucket = bucket(account, id);
    return (inUse[bucket >>> 6] & 1L << bucket) == 0 ? NIL : search(bucket, account, id);
  }

  /** Adds the order that the last {@link #find} looked for in vain. */
  void add(LiveOrder order) {
    size++;
    LiveOrder displaced = young[sought];
    young[sought] = order;
    if (displaced != NIL) {
      age(displaced);
    }
  }

  void remove(LiveOrder order) {
    size--;
    // Most often it has just been found.
    int slot = young[sought] == order ? sought : slot(order.account(), order.id);
    if (young[slot] == order) {
      young[slot] = NIL;
    } else {
      unlink(order);
    }
  }

  private void unlink(LiveOrder order) {
    int bucket = bucket(order.account(), order.id);
    LiveOrder before = buckets[bucket];
    if (before == order) {
      buckets[bucket] = order.chain;
      inUse[bucket >>> 6] ^= (order.chain == NIL ? 1L : 0L) << bucket;
    } else {
      while (before.chain != order) {
        Invariant.check(before != NIL, "a live order is missing from the index");
        before = before.chain;
      }
      before.chain = order.chain;
    }
  }

  private LiveOrder search(int bucket, int account, long id) {
    LiveOrder order = buckets[bucket];
    int steps = 0;
    while (order != NIL && !order.is(account, id)) {
      order = order.chain;
      steps++;
    }
    if (steps > LONGEST_CHAIN) {
      idMultiplier = unforeseeable(idMultiplier);
      accountMultiplier = unforeseeable(accountMultiplier);
      rehash(buckets.length);
    }
    return order;
  }

  private int bucket(int account, long id) {
    long hash = (id >>> RUN_BITS) * idMultiplier + account * accountMultiplier;
    return ((int) (hash >>> shift) + (int) id) & mask;
  }

  /** Ids that collide here only reach the buckets sooner, so this can be cheap. */
  private static int slot(int account, long id) {
    int hash = ((int) id + account * ACCOUNT_STRIDE) * GOLDEN_RATIO_32;
    return hash >>> (Integer.SIZE - YOUNG_BITS);
  }

  private void age(LiveOrder order) {
    link(order);
    if (size > capacity) {
      rehash(buckets.length * 2);
    }
  }

  private void link(LiveOrder order) {
    int bucket = bucket(order.account(), order.id);
    order.chain = buckets[bucket];
    buckets[bucket] = order;
    inUse[bucket >>> 6] |= 1L << bucket;
  }

  private void rehash(int length) {
    LiveOrder[] old = buckets;
    buckets = emptyBuckets(length);
    inUse = new long[length / Long.SIZE];
    mask = length - 1;
    shift = Long.numberOfLeadingZeros(mask);
    capacity = length < LARGE_TABLE ? length / SPARSENESS : length;
    for (LiveOrder first : old) {
      for (LiveOrder order = first; order != NIL; ) {
        LiveOrder next = order.chain;
        link(order);
        order = next;
      }
    }
  }

  private static long unforeseeable(long seed) {
    long mixed = (seed + System.identityHashCode(new Object())) * GOLDEN_RATIO;
    return ((mixed ^ (mixed >>> 32)) * GOLDEN_RATIO) | 1;
  }

  private static LiveOrder[] emptyBuckets(int length) {
    LiveOrder[] empty = new LiveOrder[length];
    Arrays.fill(empty, NIL);
    return empty;
  }
}
