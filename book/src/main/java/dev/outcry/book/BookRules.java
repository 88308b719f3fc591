package dev.outcry.book;

/**
 * An instrument's parameters, in the integer units of its prices and quantities. Bounds are
 * inclusive. The constructor throws {@link IllegalArgumentException}, with a message fit for a
 * user, when they are inconsistent.
 *
 * @param tick every price is a multiple of this
 * @param lot every quantity is a multiple of this
 * @param minPrice the lowest price, which may be zero or negative
 * @param maxPrice the highest price
 * @param minQuantity the smallest order
 * @param maxQuantity the largest order
 * @param maxNotional the limit on an order's value (absolute price times quantity), counting what
 *     it trades on entry and what it leaves resting; {@link Long#MAX_VALUE} for no limit
 * @param referencePrice stands in for the last trade price until there is one, or {@link
 *     OrderBook#NONE}
 * @param priceBand the furthest a price may be from the reference, or 0 for no band
 * @param allocation how the orders at one price share an incoming order
 * @param maxOrders the most live orders, at most {@link #MAX_ORDERS}
 */
public record BookRules(
    long tick,
    long lot,
    long minPrice,
    long maxPrice,
    long minQuantity,
    long maxQuantity,
    long maxNotional,
    long referencePrice,
    long priceBand,
    Allocation allocation,
    int maxOrders) {

  /** The most live orders that any book can hold. */
  public static final int MAX_ORDERS = 30_000_000;

  /** Checks that the parameters are consistent. */
  public BookRules {
    require(tick > 0, "the tick must be positive");
    require(lot > 0, "the lot must be positive");
    require(minPrice != Long.MIN_VALUE, "the minimum price is too low");
    require(minPrice <= maxPrice, "the minimum price must not be above the maximum price");
    require(minQuantity > 0, "the minimum quantity must be positive");
    require(minQuantity <= maxQuantity, "the minimum quantity must not be above the maximum");
    require(maxNotional > 0, "the maximum notional must be positive");
    if (referencePrice != Long.MIN_VALUE) {
      require(referencePrice % tick == 0, "the reference price must be a multiple of the tick");
      require(
          referencePrice >= minPrice && referencePrice <= maxPrice,
          "the reference price must be between the minimum and maximum prices");
    }
    require(priceBand >= 0, "the price band must not be negative");
    require(
        maxOrders > 0 && maxOrders <= MAX_ORDERS,
        "the most orders in a book must be from 1 to " + MAX_ORDERS);
  }

  /** Returns price-time rules with positive prices and no other limit. */
  public static BookRules of(long tick, long lot) {
    long most = Long.MAX_VALUE;
    return new BookRules(
        tick,
        lot,
        tick,
        most,
        lot,
        most,
        most,
        Long.MIN_VALUE,
        0,
        Allocation.PRICE_TIME,
        MAX_ORDERS);
  }

  /** Returns these rules with another price range. */
  public BookRules withPriceRange(long min, long max) {
    return withPrices(min, max, referencePrice, priceBand);
  }

  /** Returns these rules with another quantity range. */
  public BookRules withQuantityRange(long min, long max) {
    return withSizes(min, max, maxNotional, allocation, maxOrders);
  }

  /** Returns these rules with another largest notional. */
  public BookRules withMaxNotional(long max) {
    return withSizes(minQuantity, maxQuantity, max, allocation, maxOrders);
  }

  /** Returns these rules with another reference price. */
  public BookRules withReferencePrice(long price) {
    return withPrices(minPrice, maxPrice, price, priceBand);
  }

  /** Returns these rules with another price band. */
  public BookRules withPriceBand(long band) {
    return withPrices(minPrice, maxPrice, referencePrice, band);
  }

  /** Returns these rules with another allocation. */
  public BookRules withAllocation(Allocation method) {
    return withSizes(minQuantity, maxQuantity, maxNotional, method, maxOrders);
  }

  /** Returns these rules with another bound on live orders. */
  public BookRules withMaxOrders(int max) {
    return withSizes(minQuantity, maxQuantity, maxNotional, allocation, max);
  }

  private BookRules withPrices(long min, long max, long reference, long band) {
    return new BookRules(
        tick,
        lot,
        min,
        max,
        minQuantity,
        maxQuantity,
        maxNotional,
        reference,
        band,
        allocation,
        maxOrders);
  }

  private BookRules withSizes(long min, long max, long notional, Allocation method, int orders) {
    return new BookRules(
        tick,
        lot,
        minPrice,
        maxPrice,
        min,
        max,
        notional,
        referencePrice,
        priceBand,
        method,
        orders);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
