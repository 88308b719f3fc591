package dev.outcry.replay.print;

/** Prints any number of rows in bounded memory. Users' text in a cell stays text. */
public interface RowWriter {
  /** Adds a row, which may wait in a buffer. A {@code BigDecimal} is written with no exponent. */
  void row(Object... cells);

  /** Prints the rows that are waiting, or throws {@link OutputClosedException}. */
  void flush();
}
