package dev.outcry.replay.lobster;

/** One of the venue's orders, or volume that the book file shows and no message accounts for. */
final class VenueOrder {
  /** How the file makes the order known. */
  enum Origin {
    /** A message adds it. */
    ADDED,
    /** Messages only cancel or execute it: it is older than the file, or came in out of view. */
    INFERRED,
    ANONYMOUS
  }

  final Origin origin;
  final long number;
  final boolean bid;
  final long price;
  long open;

  /** How much of it the messages still to come will cancel or execute. */
  long later;

  /** False while it waits outside our book. */
  boolean resting;

  VenueOrder(Origin origin, long number, boolean bid, long price, long open) {
    this.origin = origin;
    this.number = number;
    this.bid = bid;
    this.price = price;
    this.open = open;
  }

  boolean isAnonymous() {
    return origin == Origin.ANONYMOUS;
  }

  String id() {
    return isAnonymous() ? "anon-" + number : Long.toString(number);
  }
}
