package dev.outcry.book.model;

import dev.outcry.book.Aggressor;
import dev.outcry.book.EndReason;
import dev.outcry.book.Side;

/** One call of a {@link BookListener}, as a value. */
sealed interface BookEvent {
  record Accepted(OrderState order) implements BookEvent {}

  record Changed(OrderState order) implements BookEvent {}

  record Triggered(OrderState order) implements BookEvent {}

  record Traded(OrderState buy, OrderState sell, long price, long quantity, Aggressor aggressor)
      implements BookEvent {}

  record Ended(OrderState order, EndReason reason) implements BookEvent {}

  record Shown(
      long entry,
      Side side,
      long price,
      long before,
      long after,
      long levelQuantity,
      int levelOrders)
      implements BookEvent {}
}
