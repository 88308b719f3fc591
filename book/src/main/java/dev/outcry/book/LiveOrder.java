package dev.outcry.book;

/**
 * An order and its links. It is 88 bytes, and one more field would cost 8: mind the memory test.
 * The pool reuses it once it has ended.
 */
final class LiveOrder implements Order {
  /** Stands for no order. Never written to. */
  static final LiveOrder NIL = new LiveOrder();

  long id;
  int traits;

  /** The quantity, filled included. */
  long total;

  long open;
  long arrival;

  /** A resting order's price is its level's, which frees this field for its entry. */
  private long priceOrEntry;

  AccountState owner;
  PriceLevel level;

  /** Meaningful only with one of {@link OrderFlags#EXTRAS}. */
  OrderExtension extras;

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
    traits = terms.traits;
    priceOrEntry = terms.price;
    total = terms.quantity;
    open = openQuantity;
  }

  /** Copies its terms out, with its total as the quantity. */
  void copyTermsTo(NewOrder terms) {
    terms.account = account();
    terms.id = id;
    terms.traits = traits;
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

  boolean is(int account, long clientId) {
    return id == clientId && owner.number == account;
  }

  boolean isResting() {
    return level.exists();
  }

  boolean has(int anyTrait) {
    return OrderFlags.has(traits, anyTrait);
  }

  /** Returns what it shows, given that it is resting. */
  long showing() {
    return has(OrderFlags.ICEBERG) ? extras.slice : open;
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
    return OrderFlags.side(traits);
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
    return has(OrderFlags.ICEBERG) ? extras.display : 0;
  }

  @Override
  public long stopPrice() {
    return waiting() ? extras.stopPrice : OrderBook.NONE;
  }

  @Override
  public long expireAt() {
    return has(OrderFlags.EXPIRES) ? extras.expireAt : OrderBook.NONE;
  }

  @Override
  public TimeInForce timeInForce() {
    return OrderFlags.timeInForce(traits);
  }

  @Override
  public boolean postOnly() {
    return has(OrderFlags.POST_ONLY);
  }

  @Override
  public SelfTradePrevention selfTradePrevention() {
    return OrderFlags.prevention(traits);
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
  public long entry() {
    return isResting() ? priceOrEntry : 0;
  }
}
