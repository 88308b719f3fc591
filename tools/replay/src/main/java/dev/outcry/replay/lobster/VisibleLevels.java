package dev.outcry.replay.lobster;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One side of a row of an order-book file.
 *
 * @param sizes by price, best first
 * @param horizon the worst price that the row gives information about
 */
record VisibleLevels(boolean bid, Map<Long, Long> sizes, long horizon) {
  private static final List<String> HEADINGS =
      List.of("ask price", "ask size", "bid price", "bid size");
  private static final int WIDTH = HEADINGS.size();
  private static final long DUMMY_PRICE = LobsterMessage.MAX_PRICE + 1;

  /** What is known without a book file. */
  static VisibleLevels unknown(boolean bid) {
    return new VisibleLevels(bid, Map.of(), bid ? Long.MAX_VALUE : Long.MIN_VALUE);
  }

  static String heading(int column) {
    return HEADINGS.get(column % WIDTH) + " " + (column / WIDTH + 1);
  }

  /** Reads the current row. A dummy level says that the side has nothing more, at any price. */
  static VisibleLevels read(NumberRows row, boolean bid) {
    int levels = (row.firstCount() + WIDTH - 1) / WIDTH;
    if (row.count() > levels * WIDTH) {
      throw row.expected(levels * WIDTH, "no more levels than the first row has");
    }
    Map<Long, Long> sizes = new LinkedHashMap<>();
    long horizon = unknown(bid).horizon;
    for (int column = bid ? 2 : 0; column < levels * WIDTH; column += WIDTH) {
      long price = row.whole(column, -DUMMY_PRICE, DUMMY_PRICE, LobsterMessage.PRICE);
      long size = row.whole(column + 1, 0, LobsterMessage.MAX_SIZE, "a number of shares");
      if (size == 0) {
        horizon = bid ? Long.MIN_VALUE : Long.MAX_VALUE;
      } else if (price <= 0 || price == DUMMY_PRICE) {
        throw row.expected(column, LobsterMessage.PRICE);
      } else if (bid ? price >= horizon : price <= horizon) {
        throw row.expected(column, "a price beyond that of the level before");
      } else {
        sizes.put(price, size);
        horizon = price;
      }
    }
    return new VisibleLevels(bid, sizes, horizon);
  }

  boolean covers(long price) {
    return bid ? price >= horizon : price <= horizon;
  }

  long sizeAt(long price) {
    return sizes.getOrDefault(price, 0L);
  }

  /** The side as it was before the message that led to this row. */
  VisibleLevels before(LobsterMessage message) {
    if (!message.touchesTheBook() || message.bid() != bid || !covers(message.price())) {
      return this;
    }
    Map<Long, Long> earlier = new TreeMap<>(ShadowBook.bestFirst(bid));
    earlier.putAll(sizes);
    long change = message.type() == LobsterMessage.ADD ? -message.size() : message.size();
    earlier.merge(message.price(), change, Long::sum);
    earlier.values().removeIf(size -> size <= 0);
    return new VisibleLevels(bid, earlier, horizon);
  }
}
