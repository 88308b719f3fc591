package dev.outcry.book;

/** A number that both sides of a book draw from. */
final class SharedCounter {
  long last;
}
