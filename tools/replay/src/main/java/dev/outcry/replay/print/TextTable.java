package dev.outcry.replay.print;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of text in aligned columns, for a terminal. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();
  private final int headingRows;

  /** Starts a table with these headings, or with none. */
  public TextTable(String... headings) {
    headingRows = Math.min(headings.length, 1);
    if (headings.length > 0) {
      rows.add(List.of(headings));
    }
  }

  /** Aligns the first column left and the others right, and ends each row with a newline. */
  public static String align(List<List<String>> rows) {
    return String.join("\n", lines(rows, column -> column > 0)) + "\n";
  }

  public TextTable row(Object... cells) {
    rows.add(Arrays.stream(cells).map(String::valueOf).toList());
    return this;
  }

  /** Adds a name and its value, unless the value is empty. */
  public TextTable field(String name, Object value) {
    return value.toString().isEmpty() ? this : row(name, value);
  }

  public boolean isEmpty() {
    return rows.size() == headingRows;
  }

  /** Returns the rows, with each column that holds only numbers aligned right. */
  public List<String> lines() {
    return lines(rows, this::isNumeric);
  }

  private static List<String> lines(List<List<String>> rows, IntPredicate alignsRight) {
    String format =
        IntStream.range(0, rows.get(0).size())
            .mapToObj(column -> (alignsRight.test(column) ? "%" : "%-") + width(rows, column) + "s")
            .collect(Collectors.joining("  "));
    return rows.stream().map(row -> String.format(format, row.toArray()).stripTrailing()).toList();
  }

  private boolean isNumeric(int column) {
    return rows.stream().skip(headingRows).allMatch(row -> row.get(column).matches("[-0-9.]*"));
  }

  private static int width(List<List<String>> rows, int column) {
    return rows.stream().mapToInt(row -> row.get(column).length()).reduce(1, Math::max);
  }
}
