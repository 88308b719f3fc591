package dev.outcry.book;

/**
 * The terms of an order to place. Start with {@link #limit} or {@link #market}, which clear all
 * options. The book neither keeps nor changes this object, so it can be reused for every order.
 */
public final class NewOrder {
  private static final long NONE = Long.MIN_VALUE;

  int account;
  long id;
  int flags;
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
    flags = OrderFlags.with(0, side);
    expireAt = NONE;
    display = 0;
    stopPrice = NONE;
    return this;
  }

  /** Starts a market order. */
  public NewOrder market(int account, long id, Side side, long quantity) {
    limit(account, id, side, NONE, quantity);
    flags |= OrderFlags.MARKET;
    return this;
  }

  /** Sets how long the order lives. DAY and GTD also need {@link #expireAt}. */
  public NewOrder timeInForce(TimeInForce timeInForce) {
    flags = OrderFlags.with(flags, timeInForce);
    return this;
  }

  /** Sets the expiry, on the clock of {@link OrderBook#advanceTo}. */
  public NewOrder expireAt(long time) {
    expireAt = time;
    flags = OrderFlags.with(flags, OrderFlags.EXPIRES, time != NONE);
    return this;
  }

  /** Makes the order an iceberg that shows this much at a time; 0 shows it all. */
  public NewOrder display(long quantity) {
    display = quantity;
    flags = OrderFlags.with(flags, OrderFlags.ICEBERG, quantity != 0);
    return this;
  }

  /** Makes the order wait outside the book until a trade reaches this price. */
  public NewOrder stopPrice(long price) {
    stopPrice = price;
    flags = OrderFlags.with(flags, OrderFlags.WAITING, price != NONE);
    return this;
  }

  /** Makes the book reject the order if it would trade on entry. */
  public NewOrder postOnly(boolean postOnly) {
    flags = OrderFlags.with(flags, OrderFlags.POST_ONLY, postOnly);
    return this;
  }

  /** Sets {@link Order#feeTier}, which is from 0 and below {@link OrderBook#MAX_FEE_TIERS}. */
  public NewOrder feeTier(int tier) {
    flags = OrderFlags.withFeeTier(flags, OrderFlags.requireFeeTier(tier));
    return this;
  }

  /** Sets what the order does on reaching a resting order of its own account. */
  public NewOrder selfTradePrevention(SelfTradePrevention mode) {
    flags = OrderFlags.with(flags, mode);
    return this;
  }
}
