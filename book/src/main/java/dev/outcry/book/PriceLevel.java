package dev.outcry.book;

/** The queue of orders at one price. The ladder reuses it once it is empty. */
final class PriceLevel {
  /** Stands for no level. Never written to. */
  static final PriceLevel NONE = new PriceLevel();

  /** No price has this key, so no search finds a level that has it. */
  static final long NO_KEY = Long.MIN_VALUE;

  /** Its number in the ladder that keeps it. */
  int handle;

  long key = NO_KEY;

  /** Its place in the ladder. */
  int slot;

  long price;
  long shown;

  /** The open quantity, reserves included. */
  long open;

  /** An upper bound on the visible quantity of any one order here. */
  long maxShown;

  int orders;
  LiveOrder first = LiveOrder.NIL;
  LiveOrder last = LiveOrder.NIL;

  boolean exists() {
    return this != NONE;
  }
}
