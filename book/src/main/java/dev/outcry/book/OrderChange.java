package dev.outcry.book;

import org.jspecify.annotations.Nullable;

/**
 * The terms of an amend or a replace. Start with {@link #of}; whatever is not set afterwards, or is
 * set to {@link OrderBook#NONE}, keeps its value. The book neither keeps nor changes this object.
 */
public final class OrderChange {
  private static final long NONE = Long.MIN_VALUE;

  int account;
  long id;
  @Nullable Side side;
  long price = NONE;
  long quantity = NONE;
  long display = NONE;
  long stopPrice = NONE;
  int feeTier;

  /** Creates a blank change. */
  public OrderChange() {}

  /** Starts a change to this order. */
  public OrderChange of(int account, long id) {
    this.account = account;
    this.id = id;
    side = null;
    price = NONE;
    quantity = NONE;
    display = NONE;
    stopPrice = NONE;
    feeTier = 0;
    return this;
  }

  /** Sets the side of a replace. An amend ignores it. */
  public OrderChange side(@Nullable Side side) {
    this.side = side;
    return this;
  }

  /** Sets the limit price. */
  public OrderChange price(long price) {
    this.price = price;
    return this;
  }

  /** Sets the total quantity (filled included) of an amend, or the open quantity of a replace. */
  public OrderChange quantity(long quantity) {
    this.quantity = quantity;
    return this;
  }

  /** Sets the display quantity; 0 shows the whole order. */
  public OrderChange display(long quantity) {
    display = quantity;
    return this;
  }

  /** Sets the {@link Order#feeTier} that the order gets if it enters again. The default is 0. */
  public OrderChange feeTier(int tier) {
    feeTier = OrderFlags.requireFeeTier(tier);
    return this;
  }

  /** Sets the stop price of a waiting stop. */
  public OrderChange stopPrice(long price) {
    stopPrice = price;
    return this;
  }
}
