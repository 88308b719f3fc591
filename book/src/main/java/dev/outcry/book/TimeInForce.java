package dev.outcry.book;

/** How long an order stays in the book. A market order never rests, whatever it specifies. */
public enum TimeInForce {
  /** Good till cancelled. */
  GTC,
  /** Immediate or cancel: what cannot trade at once is cancelled. */
  IOC,
  /** Fill or kill: trades in full at once, or not at all. */
  FOK,
  /** Lives until its expiry, which the caller sets to the daily close, or until the book closes. */
  DAY,
  /** Good till date: lives until its expiry. */
  GTD
}
