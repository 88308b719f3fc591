package dev.outcry.replay.file;

import static dev.outcry.wire.Printable.quote;

import dev.outcry.replay.rows.UnreadableInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Which cell of a row holds which column. */
final class CsvHeader {
  static final int ABSENT = -1;

  // Suffixes that do not change what a value means. "(cents)" or "(EST)" would.
  private static final Pattern HARMLESS_REMARK =
      Pattern.compile("(?i)[(\\[](\\p{Sc}|usd|eur|gbp|jpy|chf|utc|shares|units)[)\\]]$");
  private static final Pattern ANY_REMARK = Pattern.compile("[(\\[].*");
  private static final int LONG_NAME = 8;

  final List<String> cells;

  /** The position of a separate date column, in a file that also has a time column. */
  final int datePosition;

  private final List<String> folded;
  private final Map<Column, Integer> positions = new EnumMap<>(Column.class);

  CsvHeader(List<String> cells) {
    this.cells = cells;
    folded =
        cells.stream()
            .map(TextInput::normalize)
            .map(c -> Spellings.fold(HARMLESS_REMARK.matcher(c).replaceAll("")))
            .toList();
    for (Column column : Column.values()) {
      column.headings.stream()
          .mapToInt(folded::indexOf)
          .filter(position -> position != ABSENT)
          .findFirst()
          .ifPresent(position -> positions.put(column, position));
    }
    int date = folded.indexOf("date");
    datePosition = date == position(Column.TIME) ? ABSENT : date;
  }

  int position(Column column) {
    return positions.getOrDefault(column, ABSENT);
  }

  boolean has(Column column) {
    return position(column) != ABSENT;
  }

  /** Whether the column is here under this folded heading. */
  boolean isHeaded(Column column, String heading) {
    return has(column) && folded.get(position(column)).equals(heading);
  }

  int knownColumns() {
    return (int) Column.OF_ORDERS.stream().filter(this::has).count();
  }

  /** Tells a header from a title that happens to contain a column's name. */
  boolean isPlausible() {
    int known = knownColumns();
    if (has(Column.ID) || has(Column.ACTION) || has(Column.SIDE)) {
      return known >= 2 || (has(Column.ACTION) && cells.size() == 1);
    }
    return (has(Column.PRICE) && has(Column.QUANTITY))
        || (known >= 3 && (has(Column.PRICE) || has(Column.QUANTITY)));
  }

  /** The headings of the cells that hold none of these columns. */
  List<String> ignored(List<Column> read) {
    List<Integer> used = read.stream().map(this::position).toList();
    List<String> ignored = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      if (!cells.get(i).isEmpty() && !used.contains(i) && i != datePosition) {
        ignored.add(cells.get(i));
      }
    }
    return ignored;
  }

  /** Refuses a column given twice, and an extra column that looks like a missing one. */
  void check(long line) {
    List<String> ignored = ignored(Column.OF_ORDERS);
    for (Column column : Column.OF_ORDERS) {
      if (!has(column)) {
        ignored.forEach(heading -> checkNotMisspelt(heading, column, line));
      }
      checkNotRepeated(column, line);
    }
  }

  void checkNotRepeated(Column column, long line) {
    if (has(column) && folded.lastIndexOf(folded.get(position(column))) != position(column)) {
      throw new UnreadableInputException(
          line, "the header has the column " + column.label() + " twice");
    }
  }

  private static void checkNotMisspelt(String heading, Column missing, long line) {
    String typed = Spellings.fold(ANY_REMARK.matcher(TextInput.normalize(heading)).replaceAll(""));
    if (Column.OF_ORDERS.stream().anyMatch(c -> c != missing && c.headings.contains(typed))) {
      return;
    }
    List<String> names = missing.headings;
    for (String name : names) {
      // Short aliases must match exactly, since many unrelated words are one typo away from them.
      int typos =
          name.length() >= LONG_NAME ? 2 : name.equals(names.get(0)) || name.length() > 5 ? 1 : 0;
      if (isWithin(typos, typed, name) || isSwapped(typed, name)) {
        throw new UnreadableInputException(
            line,
            "unknown column %s; did you mean %s? If it is an extra column, give it another name"
                .formatted(quote(heading), missing.label()));
      }
    }
  }

  private static boolean isSwapped(String typed, String name) {
    return name.length() > 2
        && isWithin(1, typed, name)
        && Arrays.equals(typed.chars().sorted().toArray(), name.chars().sorted().toArray());
  }

  /** A typo adds, drops or changes a letter, or swaps two neighbours. */
  private static boolean isWithin(int typos, String a, String b) {
    if (a.isEmpty() || b.isEmpty() || Math.abs(a.length() - b.length()) > typos) {
      return Math.abs(a.length() - b.length()) <= typos;
    }
    if (a.charAt(0) == b.charAt(0)) {
      return isWithin(typos, a.substring(1), b.substring(1));
    }
    boolean swapped =
        a.length() > 1
            && b.length() > 1
            && a.charAt(0) == b.charAt(1)
            && a.charAt(1) == b.charAt(0);
    return typos > 0
        && (isWithin(typos - 1, a.substring(1), b)
            || isWithin(typos - 1, a, b.substring(1))
            || isWithin(typos - 1, a.substring(1), b.substring(1))
            || (swapped && isWithin(typos - 1, a.substring(2), b.substring(2))));
  }
}
