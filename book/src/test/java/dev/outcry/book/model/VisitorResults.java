package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.Order;
import dev.outcry.book.OrderBook;
import dev.outcry.book.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** Collects what the real book's visitors yield. */
final class VisitorResults {
  record Level(long price, long quantity, int orders) {}

  private VisitorResults() {}

  static List<Level> levels(OrderBook book, Side side) {
    List<Level> levels = new ArrayList<>();
    book.levels(side, (price, quantity, orders) -> levels.add(new Level(price, quantity, orders)));
    return levels;
  }

  static List<OrderState> resting(OrderBook book, Side side) {
    return all(visitor -> book.resting(side, NONE, NONE, visitor));
  }

  static List<OrderState> ordersOf(OrderBook book, int account) {
    return all(visitor -> book.ordersOf(account, NONE, visitor));
  }

  static List<OrderState> all(Consumer<Predicate<Order>> query) {
    return first(Integer.MAX_VALUE, query);
  }

  static List<OrderState> first(int count, Consumer<Predicate<Order>> query) {
    List<OrderState> orders = new ArrayList<>();
    query.accept(order -> orders.add(OrderState.of(order)) && orders.size() < count);
    return orders;
  }

  static long[] saved(OrderBook book) {
    LongStream.Builder out = LongStream.builder();
    book.save(out);
    return out.build().toArray();
  }
}
