package dev.outcry.book;

/** One account's position, limits and live orders in one book. */
final class AccountState extends OpenQuantity {
  final int number;

  long position;
  int orders;
  LiveOrder oldest = LiveOrder.NIL;
  LiveOrder newest = LiveOrder.NIL;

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

  /** Returns whether self-trade prevention could act on an incoming order of this account. */
  boolean mayMeetOwnOrder(int flags) {
    return OrderFlags.preventsSelfTrade(flags) && open(OrderFlags.sideIndex(flags) ^ 1) > 0;
  }
}
