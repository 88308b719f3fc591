package dev.outcry.book;

/** The last number given to a queue entry. Both sides of a book share one sequence. */
final class EntryCounter {
  long last;
}
