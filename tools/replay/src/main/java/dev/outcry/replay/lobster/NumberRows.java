package dev.outcry.replay.lobster;

import com.google.common.base.Splitter;
import dev.outcry.replay.file.TextInput;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.wire.Printable;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Steps through the rows of a file of numbers, whose columns are known by position. */
final class NumberRows implements Closeable {
  private static final int MAX_TITLE_LINES = 100;
  private static final int MIN_HEADINGS = 4;
  private static final String SEPARATORS = "\t;|,";
  private static final Pattern DECIMAL =
      Pattern.compile("-?\\d{1,30}([.,]\\d{1,30})?([eE][-+]?\\d\\d?)?");
  private static final Pattern GROUPED = Pattern.compile("-?\\d{1,3}[.,]\\d{3}");

  private final String name;
  private final IntFunction<String> headings;
  private final InputStream bytes;
  private final TextInput input;
  private final BufferedReader lines;
  private final List<String> cells = new ArrayList<>();
  private List<String> header = List.of();
  private Splitter splitter = Splitter.on(',');
  private int firstCount;
  private long line;

  /**
   * Takes over the stream.
   *
   * @param name starts each error, unless it is empty
   * @param headings names a column, given its index
   */
  NumberRows(
      String name, InputStream bytes, @Nullable Charset encoding, IntFunction<String> headings)
      throws IOException {
    this.name = name;
    this.bytes = bytes;
    this.headings = headings;
    input = TextInput.open(bytes, encoding);
    lines = new BufferedReader(input);
  }

  /** Moves to the next row, skipping empty rows and any title or header above the first. */
  boolean next() {
    for (String text = readLine(); text != null; text = readLine()) {
      if (firstCount == 0) {
        splitter = Splitter.on(separatorOf(text));
      }
      split(text);
      if (!cells.isEmpty() && (firstCount > 0 || !isTitle())) {
        firstCount = firstCount > 0 ? firstCount : cells.size();
        return true;
      }
      if (header.isEmpty() && cells.size() >= MIN_HEADINGS) {
        header = List.copyOf(cells);
      }
    }
    return false;
  }

  /** The first row of words that is wide enough to be a header. Empty if there was none. */
  List<String> header() {
    return header;
  }

  long line() {
    return line;
  }

  int count() {
    return cells.size();
  }

  /** How many cells the first row of numbers has. */
  int firstCount() {
    return firstCount;
  }

  String text(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  long whole(int column, long least, long most, String expected) {
    Long value = parseWhole(text(column));
    if (value == null || value < least || value > most) {
      throw expected(column, expected);
    }
    return value;
  }

  /** Null unless the text is a number with all its digits, which 5.85E+6 is not. */
  static @Nullable BigDecimal parseExact(String text) {
    BigDecimal value =
        DECIMAL.matcher(text).matches() ? new BigDecimal(text.replace(',', '.')) : null;
    return value == null || value.scale() < 0 ? null : value;
  }

  // Data frames write 4 as 4.0. But 4.000 may be four thousand.
  private static @Nullable Long parseWhole(String text) {
    try {
      return Long.valueOf(text);
    } catch (NumberFormatException notPlain) {
      BigDecimal value = GROUPED.matcher(text).matches() ? null : parseExact(text);
      return value != null && value.compareTo(BigDecimal.valueOf(value.longValue())) == 0
          ? value.longValue()
          : null;
    }
  }

  UnreadableInputException expected(int column, String what) {
    String found = text(column).isEmpty() ? "nothing" : Printable.quote(text(column));
    return problem(
        "line %s, column %s (%s): expected %s, found %s"
            .formatted(line, column + 1, headings.apply(column), what, found));
  }

  UnreadableInputException problem(String text) {
    return new UnreadableInputException(name.isEmpty() ? text : name + ": " + text);
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  // A damaged first row still has numbers, and must not pass for a title.
  private boolean isTitle() {
    return line <= MAX_TITLE_LINES
        && !DECIMAL.matcher(cells.get(0)).matches()
        && cells.stream().filter(DECIMAL.asMatchPredicate()).count() < 2;
  }

  private @Nullable String readLine() {
    line++;
    input.startRow();
    try {
      return lines.readLine();
    } catch (IOException e) {
      throw problem("line " + line + ": " + TextInput.explain(e));
    }
  }

  private static char separatorOf(String text) {
    return (char) SEPARATORS.chars().filter(c -> text.indexOf(c) >= 0).findFirst().orElse(',');
  }

  private void split(String text) {
    cells.clear();
    for (String raw : splitter.split(text)) {
      String cell = TextInput.normalize(TextInput.trim(raw));
      boolean quoted = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
      cells.add(quoted ? TextInput.trim(cell.substring(1, cell.length() - 1)) : cell);
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
  }
}
