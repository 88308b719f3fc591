package dev.outcry.book;

/** The trading phase of a book, which decides the commands that it accepts. */
public enum Phase {
  /** Continuous matching. */
  OPEN,
  /** Only cancel, reduce and mass cancel are accepted. */
  HALT,
  /** A call auction: orders rest without trading, until an uncross matches them at one price. */
  AUCTION,
  /** The end of the day: DAY orders have expired, and the book behaves as in a halt. */
  CLOSE
}
