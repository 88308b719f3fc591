package dev.outcry.book;

/**
 * A read-only view of an order. The book reuses it: it is valid only during the callback that
 * received it or, when returned, until the next call to the book.
 */
public interface Order {
  /** Returns the number of the account that owns the order. */
  int account();

  /** Returns the owner's id for the order. */
  long id();

  /** Returns the side. */
  Side side();

  /** Returns the limit price, or {@link OrderBook#NONE} for a market order. */
  long price();

  /** Returns the total quantity, filled included. */
  long quantity();

  /** Returns the quantity traded. */
  long filled();

  /** Returns the quantity that can still trade, reserve included; 0 once the order has ended. */
  long open();

  /** Returns the quantity visible in the book; 0 unless the order is resting. */
  long shown();

  /** Returns an iceberg's slice size, or 0. */
  long display();

  /** Returns the stop price of a waiting stop, or {@link OrderBook#NONE}. */
  long stopPrice();

  /** Returns the expiry, or {@link OrderBook#NONE}. */
  long expireAt();

  /** Returns the time in force. */
  TimeInForce timeInForce();

  /** Returns whether the order is post-only, which means that it may not trade on entry. */
  boolean postOnly();

  /** Returns what happens if the order reaches a resting order of its own account. */
  SelfTradePrevention selfTradePrevention();

  /** Returns whether this is a stop that has not triggered. */
  boolean waiting();

  /** Returns a number that rises with each entry or re-entry of an order into this book. */
  long arrival();

  /** Returns a resting order's entry number, as in {@link BookListener#shown}, or else 0. */
  long entry();

  /** Returns a number that the book only keeps, by which its caller finds the order's fee rates. */
  default int feeTier() {
    return 0;
  }
}
