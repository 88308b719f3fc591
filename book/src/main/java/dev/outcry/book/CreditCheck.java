package dev.outcry.book;

import org.jspecify.annotations.Nullable;

/**
 * Says whether an account can pay for an order. A book asks after all of its own checks, when an
 * order is placed and when it enters again after an amend or a replace. It must not call the book.
 */
@FunctionalInterface
public interface CreditCheck {
  /**
   * Returns whether the order may enter.
   *
   * @param account the order's owner
   * @param side the order's side
   * @param atMarket whether it is a market order
   * @param open the quantity that it has yet to trade
   * @param notional its limit price times that quantity or, for a market buy, the value of the
   *     trades that it would make now
   * @param replaced the live order whose place it would take, if any
   */
  boolean covers(
      int account, Side side, boolean atMarket, long open, long notional, @Nullable Order replaced);
}
