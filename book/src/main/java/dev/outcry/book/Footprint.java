package dev.outcry.book;

/**
 * What the parts of a book take on a 64-bit JVM with compressed pointers, at worst, and with the
 * moment in which an array is copied to a larger one.
 *
 * <p>The exchange refuses orders by these numbers, so they are part of its rules. If a structure
 * changes, old logs must still be counted as before.
 */
final class Footprint {
  /** A node of a {@link SumTree}. */
  static final int TREE_NODE_BYTES = 88;

  private static final int ORDER_BYTES = 96;
  private static final int EXTENSION_BYTES = 224;
  private static final int LEVEL_BYTES = 88;
  private static final int BRANCH_BYTES = 720;

  // The tables of orders and of levels are sparse until they reach a certain size.
  private static final int SPARSE_ORDER_BYTES = 128;
  private static final int MAX_SPARSE_ORDER_BYTES = 3 << 20;
  private static final int SPARSE_LEVEL_BYTES = 512;
  private static final int MAX_SPARSE_LEVEL_BYTES = 512 << 10;

  /** Beyond this many orders, the collector may round their table up to twice its size. */
  private static final int SMALL_TABLE_ORDERS = 2048;

  private Footprint() {}

  static long ofOrders(long orders, long extensions) {
    long sparse = (orders + Math.max(0, orders - SMALL_TABLE_ORDERS)) * SPARSE_ORDER_BYTES;
    return orders * ORDER_BYTES
        + Math.min(sparse, MAX_SPARSE_ORDER_BYTES)
        + extensions * EXTENSION_BYTES;
  }

  static long ofLevels(long levels, long branches) {
    return levels * LEVEL_BYTES
        + Math.min(levels * SPARSE_LEVEL_BYTES, MAX_SPARSE_LEVEL_BYTES)
        + branches * BRANCH_BYTES;
  }
}
