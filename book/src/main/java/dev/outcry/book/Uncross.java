package dev.outcry.book;

/**
 * The trades that would result if an auction ended now.
 *
 * @param price the single price at which they all happen
 * @param volume their total quantity, hidden reserves included
 */
public record Uncross(long price, long volume) {}
