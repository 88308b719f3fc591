package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.Arrays;

/**
 * Finds a live order by account and id: a hash table whose chains run through the orders.
 *
 * <p>Most orders are cancelled soon, and a large table outgrows the processor's caches. So a new
 * order stays in the small {@code young} table until another needs its slot, and a bitmap shows
 * which buckets are in use. A short-lived order never touches the buckets.
 *
 * <p>Clients choose their ids, so they can make them collide. On a long chain, the table rehashes
 * with multipliers that a client cannot predict. No output depends on the table's layout.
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

  /** The slot in {@code young} that the last {@link #find} computed. */
  private int lastSlot;

  int size() {
    return size;
  }

  /** Returns the order, or {@link LiveOrder#NIL}. */
  LiveOrder find(int account, long id) {
    lastSlot = slot(account, id);
    LiveOrder order = young[lastSlot];
    if (order != NIL && order.is(account, id)) {
      return order;
    }
    int bucket = bucket(account, id);
    return (inUse[bucket >>> 6] & 1L << bucket) == 0 ? NIL : search(bucket, account, id);
  }

  /** Adds an order. The last {@link #find} must have been for its id, and have found nothing. */
  void add(LiveOrder order) {
    size++;
    LiveOrder displaced = young[lastSlot];
    young[lastSlot] = order;
    if (displaced != NIL) {
      moveToBuckets(displaced);
    }
  }

  void remove(LiveOrder order) {
    size--;
    // The order has usually just been looked up, so its slot is known.
    int slot = young[lastSlot] == order ? lastSlot : slot(order.account(), order.id);
    if (young[slot] == order) {
      young[slot] = NIL;
    } else {
      unlink(order);
    }
  }

  /** Shrinks the table to the size that it would have grown to for the orders that it has. */
  void trim() {
    int length = YOUNG_SLOTS;
    while (capacityOf(length) < size) {
      length *= 2;
    }
    if (length < buckets.length) {
      rehash(length);
    }
  }

  private static int capacityOf(int length) {
    return length < LARGE_TABLE ? length / SPARSENESS : length;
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
      idMultiplier = unpredictable(idMultiplier);
      accountMultiplier = unpredictable(accountMultiplier);
      rehash(buckets.length);
    }
    return order;
  }

  private int bucket(int account, long id) {
    long hash = (id >>> RUN_BITS) * idMultiplier + account * accountMultiplier;
    return ((int) (hash >>> shift) + (int) id) & mask;
  }

  /** A cheap hash is enough, since a collision only moves an order to the buckets sooner. */
  private static int slot(int account, long id) {
    int hash = ((int) id + account * ACCOUNT_STRIDE) * GOLDEN_RATIO_32;
    return hash >>> (Integer.SIZE - YOUNG_BITS);
  }

  private void moveToBuckets(LiveOrder order) {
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
    capacity = capacityOf(length);
    for (LiveOrder first : old) {
      for (LiveOrder order = first; order != NIL; ) {
        LiveOrder next = order.chain;
        link(order);
        order = next;
      }
    }
  }

  private static long unpredictable(long seed) {
    long mixed = (seed + System.identityHashCode(new Object())) * GOLDEN_RATIO;
    return ((mixed ^ (mixed >>> 32)) * GOLDEN_RATIO) | 1;
  }

  private static LiveOrder[] emptyBuckets(int length) {
    LiveOrder[] empty = new LiveOrder[length];
    Arrays.fill(empty, NIL);
    return empty;
  }
}
