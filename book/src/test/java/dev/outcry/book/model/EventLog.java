package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.outcry.book.Aggressor;
import dev.outcry.book.BookListener;
import dev.outcry.book.EndReason;
import dev.outcry.book.Order;
import dev.outcry.book.Side;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Records a book's events. Entries are renumbered from 0 as they appear, to compare two books. */
final class EventLog implements BookListener {
  private final Map<Long, Long> entries = new HashMap<>();
  private List<BookEvent> events = new ArrayList<>();
  private long highestEntry = NONE;

  /** The events since the last call. */
  List<BookEvent> take() {
    List<BookEvent> taken = events;
    events = new ArrayList<>();
    return taken;
  }

  long renumbered(long entry) {
    return entries.get(entry);
  }

  @Override
  public void accepted(Order order) {
    events.add(new BookEvent.Accepted(OrderState.of(order)));
  }

  @Override
  public void changed(Order order) {
    events.add(new BookEvent.Changed(OrderState.of(order)));
  }

  @Override
  public void triggered(Order order) {
    events.add(new BookEvent.Triggered(OrderState.of(order)));
  }

  @Override
  public void traded(Order buy, Order sell, long price, long quantity, Aggressor aggressor) {
    events.add(
        new BookEvent.Traded(OrderState.of(buy), OrderState.of(sell), price, quantity, aggressor));
  }

  @Override
  public void ended(Order order, EndReason reason) {
    events.add(new BookEvent.Ended(OrderState.of(order), reason));
  }

  @Override
  public void shown(
      long entry,
      Side side,
      long price,
      long before,
      long after,
      long levelQuantity,
      int levelOrders) {
    if (before == 0) {
      assertTrue(entry > highestEntry, "a new entry is numbered above all before it");
      highestEntry = entry;
      entries.put(entry, (long) entries.size());
    }
    events.add(
        new BookEvent.Shown(
            renumbered(entry), side, price, before, after, levelQuantity, levelOrders));
  }
}
