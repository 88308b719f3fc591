package dev.outcry.book;

/** Why an order is no longer live. */
public enum EndReason {
  /** Its last open quantity traded. */
  FILLED,
  /** A cancel, a mass cancel, or a reduce or amend that left nothing open. */
  CANCELLED,
  /** The rest of an IOC or market order, or a killed FOK. */
  UNFILLED,
  /** Its expiry came, or it was a DAY order at the close. */
  EXPIRED,
  /** Self-trade prevention cancelled it, or decremented it to nothing. */
  SELF_TRADE,
  /** It was a stop that, once triggered, would have passed the largest notional. */
  NOTIONAL_TOO_LARGE
}
