package dev.outcry.book;

/** How an incoming order is divided among the resting orders at one price. */
public enum Allocation {
  /** The oldest order in the queue is filled first. */
  PRICE_TIME,
  /** In proportion to visible size, rounded down to the lot. The remainder goes oldest first. */
  PRO_RATA
}
