package dev.outcry.replay.print;

import java.util.List;
import java.util.stream.Collectors;

/** Lays out a table for a terminal. */
public final class TextTable {
  private TextTable() {}

  /** Names to the left, numbers to the right, and a line end after each row. */
  public static String align(List<List<String>> rows) {
    StringBuilder format = new StringBuilder();
    for (int i = 0; i < rows.get(0).size(); i++) {
      int column = i;
      int width = rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
      format.append(i == 0 ? "%-" : "  %").append(width).append('s');
    }
    return rows.stream()
        .map(row -> format.toString().formatted(row.toArray()).stripTrailing() + '\n')
        .collect(Collectors.joining());
  }
}
