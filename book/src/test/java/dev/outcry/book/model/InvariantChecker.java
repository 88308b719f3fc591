package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.outcry.book.EndReason;
import dev.outcry.book.OrderBook;
import dev.outcry.book.Phase;
import dev.outcry.book.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What must hold whatever the matching rules are, checked from the real book's events and queries
 * alone, so that a mistake which the reference book shares is still caught.
 */
final class InvariantChecker {
  private record Key(int account, long id) {
    Key(OrderState order) {
      this(order.account(), order.id());
    }
  }

  private record Entry(long number, long price, long shown) {}

  private final Map<Key, OrderState> live = new HashMap<>();
  private final Map<Integer, Long> positions = new HashMap<>();

  /** The public book as a feed reader rebuilds it: side, price, entry, shown quantity. */
  private final Map<Side, Map<Long, Map<Long, Long>>> feed =
      Map.of(Side.BUY, new TreeMap<>(Comparator.reverseOrder()), Side.SELL, new TreeMap<>());

  void read(BookEvent event) {
    if (event instanceof BookEvent.Accepted e) {
      assertEquals(e.order().quantity(), e.order().open(), "a new order is wholly open");
      assertNull(live.put(new Key(e.order()), e.order()), "an id is live once");
    } else if (event instanceof BookEvent.Changed e) {
      assertNotNull(live.put(new Key(e.order()), e.order()), "only a live order changes");
    } else if (event instanceof BookEvent.Traded e) {
      assertTrue(e.quantity() > 0, "a trade has a quantity");
      fill(e.buy(), Side.BUY, e);
      fill(e.sell(), Side.SELL, e);
    } else if (event instanceof BookEvent.Ended e) {
      OrderState last = live.remove(new Key(e.order()));
      assertNotNull(last, "an order ends once");
      assertEquals(last.filled(), e.order().filled(), "ending fills nothing");
      assertEquals(last.open() == 0, e.reason() == EndReason.FILLED, "filled means none was open");
    } else if (event instanceof BookEvent.Shown e) {
      show(e);
    }
  }

  private void fill(OrderState order, Side side, BookEvent.Traded trade) {
    OrderState before = live.put(new Key(order), order);
    assertEquals(side, order.side());
    assertEquals(before.filled() + trade.quantity(), order.filled(), "filled rises by the trade");
    assertEquals(before.open() - trade.quantity(), order.open(), "open falls by the trade");
    assertTrue(order.open() >= 0, "no order is overfilled");
    int sign = side == Side.BUY ? 1 : -1;
    assertTrue(
        order.price() == NONE || sign * Long.compare(order.price(), trade.price()) >= 0,
        "no trade is worse than its limit");
    positions.merge(order.account(), sign * trade.quantity(), Math::addExact);
  }

  private void show(BookEvent.Shown e) {
    Map<Long, Long> level =
        feed.get(e.side()).computeIfAbsent(e.price(), p -> new LinkedHashMap<>());
    Long before = e.after() == 0 ? level.remove(e.entry()) : level.put(e.entry(), e.after());
    assertEquals(before == null ? 0 : before, e.before(), "an entry's quantity before");
    assertEquals(
        level.values().stream().reduce(0L, Math::addExact), e.levelQuantity(), "level quantity");
    assertEquals(level.size(), e.levelOrders(), "level count");
    if (level.isEmpty()) {
      feed.get(e.side()).remove(e.price());
    }
  }

  static void checkNotCrossed(OrderBook book) {
    long bid = book.bestPrice(Side.BUY);
    long ask = book.bestPrice(Side.SELL);
    assertTrue(
        book.phase() != Phase.OPEN || bid == NONE || ask == NONE || bid < ask,
        "the open book is not crossed");
  }

  void checkAgainst(OrderBook book, EventLog log) {
    assertEquals(live.size(), book.size(), "orders accepted and not ended");
    live.forEach(
        (key, order) ->
            assertEquals(
                order.open(), book.find(key.account, key.id).open(), "quantity is conserved"));
    positions.forEach(
        (account, position) ->
            assertEquals(position, book.position(account), "a position is the sum of its trades"));
    for (Side side : Side.values()) {
      List<Entry> rebuilt = new ArrayList<>();
      feed.get(side)
          .forEach(
              (price, level) ->
                  level.forEach((number, shown) -> rebuilt.add(new Entry(number, price, shown))));
      List<Entry> actual = new ArrayList<>();
      book.resting(
          side,
          NONE,
          NONE,
          o -> actual.add(new Entry(log.renumbered(o.entry()), o.price(), o.shown())));
      assertEquals(actual, rebuilt, "the book rebuilt from shown events");
    }
  }
}
