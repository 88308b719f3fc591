package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.function.Predicate;

/** One account's position, limits and live orders in one book. */
final class AccountState extends OpenQuantity {
  final int number;

  long position;
  int orders;
  LiveOrder oldest = NIL;
  LiveOrder newest = NIL;

  /** The account's own limits. With 0, the book's default applies. */
  int maxOpenOrders;

  long maxPosition;

  AccountState(int number) {
    this.number = number;
  }

  /** Returns whether a book that had never seen the account would behave the same. */
  boolean isBlank() {
    return position == 0 && orders == 0 && maxOpenOrders == 0 && maxPosition == 0;
  }

  /** Copies what is saved of the account itself, which includes its number of orders. */
  AccountState copyWithoutOrders() {
    AccountState copy = new AccountState(number);
    copy.position = position;
    copy.orders = orders;
    copy.maxOpenOrders = maxOpenOrders;
    copy.maxPosition = maxPosition;
    return copy;
  }

  /** Returns whether self-trade prevention could act on an incoming order of this account. */
  boolean mayMeetOwnOrder(int flags) {
    return OrderFlags.preventsSelfTrade(flags) && open(OrderFlags.sideIndex(flags) ^ 1) > 0;
  }

  /** Visits the orders after an arrival. The hint, or NIL, may be the last one visited. */
  void visitOrders(long afterArrival, LiveOrder hint, Predicate<Order> visitor) {
    LiveOrder order = hint != NIL && hint.arrival <= afterArrival ? hint : oldest;
    while (order != NIL && order.arrival <= afterArrival) {
      order = order.newer;
    }
    while (order != NIL && visitor.test(order)) {
      order = order.newer;
    }
  }
}
