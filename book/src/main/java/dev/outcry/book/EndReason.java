package dev.outcry.book;

/** Why an order is no longer live. */
public enum EndReason {
  /** Its last open quantity traded. */
  FILLED,
  /** A cancel, a mass cancel, or a reduce or amend that left nothing open. */
  CANCELLED,
  /** It was an IOC, FOK or market order, and what was left of it could not trade at once. */
  UNFILLED,
  /** Its expiry came, or it was a DAY order at the close. */
  EXPIRED,
  /** Self-trade prevention cancelled it, or decremented it to nothing. */
  SELF_TRADE,
  /** It was a stop that would have exceeded the maximum notional when it was triggered. */
  NOTIONAL_TOO_LARGE
}
