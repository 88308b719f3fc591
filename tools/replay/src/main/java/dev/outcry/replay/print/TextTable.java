package dev.outcry.replay.print;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of text in aligned columns, for a terminal. */
public final class TextTable {
  private static final Pattern NUMBER = Pattern.compile("[-0-9.]*");

  private final List<List<String>> rows = new ArrayList<>();
  private final Map<Integer, Integer> widths = new HashMap<>();
  private final BitSet textColumns = new BitSet();
  private boolean empty = true;

  /** Starts a table with these headings, or with none. */
  public TextTable(String... headings) {
    if (headings.length > 0) {
      add(List.of(headings));
    }
  }

  /** Aligns the first column left and the others right, and ends each row with a newline. */
  public static String align(List<List<String>> rows) {
    TextTable table = new TextTable();
    rows.forEach(table::add);
    return String.join("\n", table.lines(column -> column > 0)) + "\n";
  }

  public TextTable row(Object... cells) {
    List<String> row = Arrays.stream(cells).map(String::valueOf).toList();
    IntStream.range(0, row.size())
        .filter(column -> !NUMBER.matcher(row.get(column)).matches())
        .forEach(textColumns::set);
    add(row);
    empty = false;
    return this;
  }

  /** Adds a name and its value, unless the value is empty. */
  public TextTable field(String name, Object value) {
    return value.toString().isEmpty() ? this : row(name, value);
  }

  public boolean isEmpty() {
    return empty;
  }

  /** Returns the rows, with each column that holds only numbers aligned right. */
  public List<String> lines() {
    return lines(column -> !textColumns.get(column));
  }

  private List<String> lines(IntPredicate alignsRight) {
    String format =
        IntStream.range(0, rows.get(0).size())
            .mapToObj(column -> (alignsRight.test(column) ? "%" : "%-") + widths.get(column) + "s")
            .collect(Collectors.joining("  "));
    return rows.stream().map(row -> String.format(format, row.toArray()).stripTrailing()).toList();
  }

  /** Drops the headings and rows, but keeps the layout, so that later rows line up with them. */
  void clear() {
    rows.clear();
    empty = true;
  }

  private void add(List<String> row) {
    rows.add(row);
    for (int column = 0; column < row.size(); column++) {
      widths.merge(column, Math.max(1, row.get(column).length()), Math::max);
    }
  }
}
