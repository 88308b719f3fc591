package dev.outcry.book;

/** What caused a trade: an incoming buy, an incoming sell, or the end of an auction. */
public enum Aggressor {
  BUY,
  SELL,
  AUCTION
}
