package dev.outcry.book;

/**
 * Receives a book's events, in order, while the command that causes them runs. A rejected command
 * causes no events. A listener must not call the book: that throws an {@link
 * IllegalStateException}. If a listener throws, the command is left half done and the book refuses
 * all further calls.
 */
public interface BookListener {
  /** An order was accepted. This comes before any trade of it. */
  default void accepted(Order order) {}

  /** An order is about to change, and still has its old terms. {@link #changed} follows. */
  default void changing(Order order) {}

  /**
   * An order was reduced, amended, replaced or decremented, and is still live. This comes before
   * any trade that the change leads to.
   */
  default void changed(Order order) {}

  /** A stop was triggered, and now enters as an incoming order. */
  default void triggered(Order order) {}

  /** Two orders traded. Their quantities already include this trade. */
  default void traded(Order buy, Order sell, long price, long quantity, Aggressor aggressor) {}

  /**
   * An order ended. This comes exactly once for each order, including one that was fully filled.
   * Its open quantity is 0, and its total and filled quantities keep their last values.
   */
  default void ended(Order order, EndReason reason) {}

  /**
   * The visible quantity of a resting order changed. Market data feeds are built from this event.
   *
   * @param entry identifies a place in a queue; an order, or an iceberg's next slice, gets a new
   *     and higher number whenever it joins the back
   * @param side the side of the queue
   * @param price the price of the queue
   * @param before the entry's visible quantity before the change; 0 if it has just joined
   * @param after its visible quantity after the change; 0 if it has left
   * @param levelQuantity the visible quantity at this price after the change
   * @param levelOrders the number of orders at this price after the change
   */
  default void shown(
      long entry,
      Side side,
      long price,
      long before,
      long after,
      long levelQuantity,
      int levelOrders) {}
}
