package dev.outcry.gateway.market;

import dev.outcry.v1.Level;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Sums ranges of one side's levels. It caches the sum of each block of levels until the block
 * changes, so that repeated queries on a very deep book do not hold up the gateway.
 */
final class LevelSums {
  private static final int BLOCK_LEVELS = 512;

  /** A run of neighbouring levels, added up. */
  static final class Sum {
    long quantity;
    int orders;
    int levels;
    BigInteger notional = BigInteger.ZERO;
    long firstPrice;
    long lastPrice;

    private void add(long price, long levelQuantity, int levelOrders) {
      firstPrice = levels++ == 0 ? price : firstPrice;
      lastPrice = price;
      quantity += levelQuantity;
      orders += levelOrders;
      notional =
          notional.add(BigInteger.valueOf(price).multiply(BigInteger.valueOf(levelQuantity)));
    }

    private void add(Sum block) {
      firstPrice = levels == 0 ? block.firstPrice : firstPrice;
      lastPrice = block.lastPrice;
      levels += block.levels;
      quantity += block.quantity;
      orders += block.orders;
      notional = notional.add(block.notional);
    }
  }

  private final NavigableMap<Long, Level> levels;
  private final NavigableMap<Long, Sum> blocks;

  /** Follows a live view of levels, best first. */
  LevelSums(NavigableMap<Long, Level> levels) {
    this.levels = levels;
    blocks = new TreeMap<>(levels.comparator());
  }

  void changed(List<Level> changes) {
    for (int i = 0; i < changes.size() && !blocks.isEmpty(); i++) {
      forgetBlockAround(changes.get(i).getPrice());
    }
  }

  private void forgetBlockAround(long price) {
    Map.Entry<Long, Sum> block = blocks.floorEntry(price);
    if (block != null && !isAfter(price, block.getValue().lastPrice)) {
      blocks.remove(block.getKey());
    }
  }

  /** Adds up the levels between two prices, inclusive and best first, up to a quantity. */
  Sum sum(long onePrice, long otherPrice, long maxQuantity) {
    boolean reversed = isAfter(onePrice, otherPrice);
    long to = reversed ? onePrice : otherPrice;
    Sum total = new Sum();
    Long price = levels.ceilingKey(reversed ? otherPrice : onePrice);
    while (price != null && !isAfter(price, to) && total.quantity < maxQuantity) {
      Sum block = blockAround(price);
      boolean inRange = block.firstPrice == price && !isAfter(block.lastPrice, to);
      if (inRange && block.quantity <= maxQuantity - total.quantity) {
        total.add(block);
      } else {
        long last = isAfter(block.lastPrice, to) ? to : block.lastPrice;
        addLevels(total, levels.subMap(price, true, last, true), maxQuantity);
      }
      price = levels.higherKey(block.lastPrice);
    }
    return total;
  }

  private static void addLevels(Sum total, Map<Long, Level> range, long maxQuantity) {
    for (Level level : range.values()) {
      long wanted = maxQuantity - total.quantity;
      if (wanted == 0) {
        return;
      }
      total.add(level.getPrice(), Math.min(wanted, level.getQuantity()), level.getOrders());
    }
  }

  /** Returns the block that holds a level, making one that starts there if none does. */
  private Sum blockAround(long price) {
    Map.Entry<Long, Sum> known = blocks.floorEntry(price);
    if (known != null && !isAfter(price, known.getValue().lastPrice)) {
      return known.getValue();
    }
    Long nextBlock = blocks.higherKey(price);
    Sum block = new Sum();
    for (Level level : levels.tailMap(price, true).values()) {
      if (block.levels == BLOCK_LEVELS || (nextBlock != null && level.getPrice() == nextBlock)) {
        break;
      }
      block.add(level.getPrice(), level.getQuantity(), level.getOrders());
    }
    // A short block is cheap to sum again, and caching it would fragment the blocks.
    if (block.levels >= BLOCK_LEVELS / 8) {
      blocks.put(price, block);
    }
    return block;
  }

  private boolean isAfter(long price, long other) {
    return levels.comparator() == null
        ? price > other
        : levels.comparator().compare(price, other) > 0;
  }
}
