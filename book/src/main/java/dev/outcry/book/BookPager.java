package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;
import static dev.outcry.book.OrderBook.NONE;

import java.util.function.Predicate;

/** Walks over levels and orders for a caller, who may stop and later resume from a cursor. */
final class BookPager {
  private BookPager() {}

  static void levels(BookSide side, LevelVisitor visitor) {
    PriceLevel level = side.best();
    while (level.exists() && visitor.visit(level.price, level.shown, level.orders)) {
      level = side.next(level);
    }
  }

  static void resting(
      BookSide side, long afterPrice, long afterEntry, LiveOrder hint, Predicate<Order> visitor) {
    LiveOrder order = afterPrice == NONE ? side.best().first : side.from(afterPrice).first;
    if (order != NIL && order.price() == afterPrice) {
      if (hint != NIL && hint.level == order.level && hint.entry() <= afterEntry) {
        order = hint;
      }
      while (order != NIL && order.price() == afterPrice && order.entry() <= afterEntry) {
        order = side.after(order);
      }
    }
    while (order != NIL && visitor.test(order)) {
      order = side.after(order);
    }
  }

  static void ordersOf(
      AccountState account, long afterArrival, LiveOrder hint, Predicate<Order> visitor) {
    LiveOrder order = hint != NIL && hint.arrival <= afterArrival ? hint : account.oldest;
    while (order != NIL && order.arrival <= afterArrival) {
      order = order.newer;
    }
    while (order != NIL && visitor.test(order)) {
      order = order.newer;
    }
  }
}
