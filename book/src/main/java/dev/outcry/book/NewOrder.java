package dev.outcry.book;

/**
 * The terms of an order to place. Start with {@link #limit} or {@link #market}, which clear all
 * options. The book neither keeps nor changes this object, so one can serve for every order.
 */
public final class NewOrder {
  private static final long NONE = Long.MIN_VALUE;

  int account;
  long id;
  int traits;
  long price = NONE;
  long quantity;
  long expireAt = NONE;
  long display;
  long stopPrice = NONE;

  /** Creates blank terms. */
  public NewOrder() {}

  /** Starts a GTC limit order. */
  public NewOrder limit(int account, long id, Side side, long price, long quantity) {
    this.account = account;
    this.id = id;
    this.price = price;
    this.quantity = quantity;
    traits = OrderFlags.with(0, side);
    expireAt = NONE;
    display = 0;
    stopPrice = NONE;
    return this;
  }

  /** Starts a market order. */
  public NewOrder market(int account, long id, Side side, long quantity) {
    limit(account, id, side, NONE, quantity);
    traits |= OrderFlags.MARKET;
    return this;
  }

  /** Sets how long the order lives. DAY and GTD also need {@link #expireAt}. */
  public NewOrder timeInForce(TimeInForce timeInForce) {
    traits = OrderFlags.with(traits, timeInForce);
    return this;
  }

  /** Sets the expiry, on the clock of {@link OrderBook#advanceTo}. */
  public NewOrder expireAt(long time) {
    expireAt = time;
    traits = OrderFlags.with(traits, OrderFlags.EXPIRES, time != NONE);
    return this;
  }

  /** Makes the order an iceberg that shows this much at a time; 0 shows it all. */
  public NewOrder display(long quantity) {
    display = quantity;
    traits = OrderFlags.with(traits, OrderFlags.ICEBERG, quantity != 0);
    return this;
  }

  /** Makes the order wait outside the book until a trade reaches this price. */
  public NewOrder stopPrice(long price) {
    stopPrice = price;
    traits = OrderFlags.with(traits, OrderFlags.WAITING, price != NONE);
    return this;
  }

  /** Has the order rejected if it would meet a resting order. */
  public NewOrder postOnly(boolean postOnly) {
    traits = OrderFlags.with(traits, OrderFlags.POST_ONLY, postOnly);
    return this;
  }

  /** Sets what the order does on reaching a resting order of its own account. */
  public NewOrder selfTradePrevention(SelfTradePrevention mode) {
    traits = OrderFlags.with(traits, mode);
    return this;
  }
}
