package dev.outcry.book;

/** A book's answer to a command. Anything but {@link #ACCEPTED} means that nothing changed. */
public enum Verdict {
  /** The command took effect. */
  ACCEPTED,
  /** The account has a live order with this id. */
  DUPLICATE_ORDER_ID,
  /** The account has no live order with this id. */
  UNKNOWN_ORDER,
  /** A limit order has no price. */
  PRICE_MISSING,
  /** A market order was given a price. */
  PRICE_NOT_ALLOWED,
  /** The price or stop price is not a multiple of the tick. */
  PRICE_OFF_TICK,
  /** The price or stop price is outside the instrument's range. */
  PRICE_OUT_OF_RANGE,
  /** The price is further from the reference than the band allows. */
  PRICE_OUTSIDE_BAND,
  /** The quantity is zero or negative. */
  QUANTITY_NOT_POSITIVE,
  /** The quantity is not a multiple of the lot. */
  QUANTITY_OFF_LOT,
  /** The quantity is outside the instrument's range. */
  QUANTITY_OUT_OF_RANGE,
  /** What the order would trade and leave resting is worth more than the instrument's limit. */
  NOTIONAL_TOO_LARGE,
  /** The order's notional, a side's open quantity or the account's position could overflow. */
  OVERFLOW,
  /** A post-only order must be a limit order that can rest, with no stop price. */
  INVALID_POST_ONLY,
  /** A post-only order would have traded on entry. */
  POST_ONLY_WOULD_TRADE,
  /** A display quantity must be a positive number of lots, on a limit order that can rest. */
  INVALID_DISPLAY,
  /** The iceberg would need more than 1,000 slices. */
  TOO_MANY_SLICES,
  /** Only a waiting stop can be given a new stop price. */
  INVALID_STOP,
  /** The last trade price already satisfies the stop price. */
  STOP_ALREADY_REACHED,
  /** DAY and GTD need an expiry in the future, and other orders must have none. */
  INVALID_EXPIRY,
  /** The book is halted or closed. */
  MARKET_HALTED,
  /** Market, IOC and FOK orders are not accepted during an auction, unless they are stops. */
  NOT_ALLOWED_IN_AUCTION,
  /** The account has as many live orders as it may. */
  TOO_MANY_OPEN_ORDERS,
  /** The account's position could exceed its limit if its open orders filled. */
  POSITION_LIMIT,
  /** The book holds as many live orders as it may. */
  BOOK_FULL,
  /** In a book with a {@link CreditCheck}, a buy stop must have a limit price. */
  BUY_STOP_NEEDS_LIMIT,
  /** The book's {@link CreditCheck} refused the order. */
  INSUFFICIENT_FUNDS
}
