package dev.outcry.book;

/**
 * An order, with its links into the book's lists. It takes 88 bytes, and FootprintTest fails if it
 * grows. The pool reuses it once it has ended.
 */
final class LiveOrder implements Order {
  /** Stands for no order. Never written to. */
  static final LiveOrder NIL = new LiveOrder();

  long id;
  int flags;

  /** The quantity, filled included. */
  long total;

  long open;
  long arrival;

  /** The entry number while the order rests, when its level has the price. Else the price. */
  private long priceOrEntry;

  AccountState owner;
  PriceLevel level;

  /** Valid only if one of the {@link OrderFlags#EXTENDED} flags is set. */
  OrderExtension extension;

  /** The neighbours in its queue. */
  LiveOrder ahead;

  LiveOrder behind;

  /** The neighbours in its account, by arrival. */
  LiveOrder older;

  LiveOrder newer;

  /** The next in its index bucket, or in the pool's free list. */
  LiveOrder chain;

  /** Each link is set when the order joins that structure, and is not read before. */
  @SuppressWarnings("NullAway.Init")
  LiveOrder() {}

  /** Takes the terms that every order has. It must not be resting. */
  void assign(NewOrder terms, long openQuantity) {
    flags = terms.flags;
    priceOrEntry = terms.price;
    total = terms.quantity;
    open = openQuantity;
  }

  /** Copies its terms out, with its total as the quantity. */
  void copyTermsTo(NewOrder terms) {
    terms.account = account();
    terms.id = id;
    terms.flags = flags;
    terms.price = price();
    terms.quantity = total;
    terms.display = display();
    terms.stopPrice = stopPrice();
    terms.expireAt = expireAt();
  }

  void rest(PriceLevel at, long entry) {
    level = at;
    priceOrEntry = entry;
  }

  void stopResting() {
    priceOrEntry = level.price;
    level = PriceLevel.NONE;
  }

  void unlink() {
    ahead = NIL;
    behind = NIL;
    older = NIL;
    newer = NIL;
    chain = NIL;
  }

  boolean is(int account, long clientId) {
    return id == clientId && owner.number == account;
  }

  boolean isResting() {
    return level.exists();
  }

  boolean has(int anyFlag) {
    return OrderFlags.has(flags, anyFlag);
  }

  /** Returns the visible quantity. The order must be resting. */
  long showing() {
    return has(OrderFlags.ICEBERG) ? extension.slice : open;
  }

  @Override
  public int account() {
    return owner.number;
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public Side side() {
    return OrderFlags.side(flags);
  }

  @Override
  public long price() {
    return isResting() ? level.price : priceOrEntry;
  }

  @Override
  public long quantity() {
    return total;
  }

  @Override
  public long filled() {
    return total - open;
  }

  @Override
  public long open() {
    return has(OrderFlags.ENDED) ? 0 : open;
  }

  @Override
  public long shown() {
    return isResting() ? showing() : 0;
  }

  @Override
  public long display() {
    return has(OrderFlags.ICEBERG) ? extension.display : 0;
  }

  @Override
  public long stopPrice() {
    return waiting() ? extension.stopPrice : OrderBook.NONE;
  }

  @Override
  public long expireAt() {
    return has(OrderFlags.EXPIRES) ? extension.expireAt : OrderBook.NONE;
  }

  @Override
  public TimeInForce timeInForce() {
    return OrderFlags.timeInForce(flags);
  }

  @Override
  public boolean postOnly() {
    return has(OrderFlags.POST_ONLY);
  }

  @Override
  public SelfTradePrevention selfTradePrevention() {
    return OrderFlags.prevention(flags);
  }

  @Override
  public boolean waiting() {
    return has(OrderFlags.WAITING);
  }

  @Override
  public long arrival() {
    return arrival;
  }

  @Override
  public int feeTier() {
    return OrderFlags.feeTier(flags);
  }

  @Override
  public long entry() {
    return isResting() ? priceOrEntry : 0;
  }
}
