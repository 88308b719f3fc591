package dev.outcry.console.ladder;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Right-aligned columns that widen to fit and never narrow, so that a live table stands still. */
final class StableColumns {
  static final String GAP = "  ";

  private final List<String> headings;
  private final int[] widths;

  StableColumns(String... headings) {
    this.headings = List.of(headings);
    widths = Arrays.stream(headings).mapToInt(String::length).toArray();
  }

  void fit(List<String> cells) {
    for (int i = 0; i < cells.size(); i++) {
      widths[i] = Math.max(widths[i], cells.get(i).length());
    }
  }

  /** Returns the headings of the first {@code count} columns. */
  String heading(int count) {
    return row(headings, count);
  }

  String row(List<String> cells, int count) {
    var row = new StringJoiner(GAP);
    for (int i = 0; i < count; i++) {
      row.add(" ".repeat(widths[i] - cells.get(i).length()) + cells.get(i));
    }
    return row.toString();
  }
}
