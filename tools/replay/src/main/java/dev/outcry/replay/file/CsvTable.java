package dev.outcry.replay.file;

import dev.outcry.replay.rows.UnreadableInputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Finds the header and the separator, then yields the rows that hold something. */
final class CsvTable {
  private static final int LOOK_AHEAD_ROWS = 20_000;
  private static final int MAX_TITLE_LINES = 100;
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0e-\\x19]");
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  final CsvHeader header;
  final char separator;

  private final TextInput text;
  private final long headerLine;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final Deque<CsvRow> ahead = new ArrayDeque<>();
  private int firstRowWidth;

  private CsvTable(TextInput text, Reader rest, CsvHeader header, char separator, long headerLine)
      throws IOException {
    this.text = text;
    this.header = header;
    this.separator = separator;
    this.headerLine = headerLine;
    parser = format(separator).parse(rest);
    records = parser.iterator();
  }

  static CsvTable open(TextInput text) throws IOException {
    BufferedReader lines = new BufferedReader(text);
    CsvHeader nearest = new CsvHeader(List.of());
    long nearestLine = 1;
    boolean binary = false;
    boolean databento = false;
    for (long number = 1; number <= MAX_TITLE_LINES; number++) {
      String line = lines.readLine();
      if (line == null) {
        break;
      }
      binary |= CONTROL.matcher(line).find();
      databento |= ForeignFormats.hasDatabentoFields(line);
      for (char separator : SEPARATORS) {
        CsvHeader header = new CsvHeader(split(line, separator));
        if (header.isPlausible()) {
          CsvTable table = new CsvTable(text, lines, header, separator, number);
          if (databento && !table.holdsOrders()) {
            throw ForeignFormats.databento();
          }
          header.check(number);
          return table;
        }
        if (header.knownColumns() > nearest.knownColumns()) {
          nearest = header;
          nearestLine = number;
        }
      }
    }
    if (binary || databento) {
      throw databento ? ForeignFormats.databento() : ForeignFormats.binary();
    }
    // A header with several typos is not recognised. Report the typos, not a missing header.
    nearest.check(nearestLine);
    throw new UnreadableInputException(
        1, "expected a header such as id,side,price,quantity, and found none here or below");
  }

  /** Tells an order file converted from Databento's from a raw one, whose actions are letters. */
  private boolean holdsOrders() {
    CsvRow first = header.has(Column.ID) ? lookAhead(row -> row) : null;
    return first != null && first.text(Column.ACTION).length() != 1;
  }

  @Nullable CsvRow next() {
    return ahead.isEmpty() ? read() : ahead.poll();
  }

  /** Returns the first non-null result among the next rows, which are buffered up to a limit. */
  <T> @Nullable T lookAhead(Function<CsvRow, @Nullable T> inspect) {
    T found = ahead.stream().map(inspect).filter(Objects::nonNull).findFirst().orElse(null);
    for (CsvRow row; found == null && ahead.size() < LOOK_AHEAD_ROWS && (row = read()) != null; ) {
      ahead.add(row);
      found = inspect.apply(row);
    }
    return found;
  }

  private @Nullable CsvRow read() {
    while (true) {
      long line = headerLine + parser.getCurrentLineNumber() + 1;
      text.startRow();
      try {
        if (!records.hasNext()) {
          return null;
        }
      } catch (UncheckedIOException e) {
        throw new UnreadableInputException(line, TextInput.explain(e.getCause()));
      }
      String[] cells = trim(records.next().values());
      int used = cells.length;
      while (used > 0 && cells[used - 1].isEmpty()) {
        used--;
      }
      boolean comment = used == 1 && cells[0].startsWith("#");
      if (used > 0 && !comment && !Arrays.asList(cells).equals(header.cells)) {
        checkWidth(line, used, cells.length);
        return new CsvRow(line, header, cells);
      }
    }
  }

  // An unquoted 1,000 shifts the cells after it, and may push only an empty cell off the end. So
  // trailing commas are allowed only if the first row had as many.
  private void checkWidth(long line, int used, int width) {
    if (firstRowWidth == 0) {
      firstRowWidth = width;
    }
    int columns = header.cells.size();
    if (used > columns || (separator == ',' && width > Math.max(columns, firstRowWidth))) {
      throw new UnreadableInputException(
          "line %s, column %s: expected the header's %s cells, found %s; a value that contains the separator needs quotes"
              .formatted(line, columns + 1, columns, width));
    }
  }

  private static List<String> split(String line, char separator) {
    try (CSVParser parser = CSVParser.parse(line.replace("\uFEFF", ""), format(separator))) {
      return parser.stream().findFirst().map(r -> List.of(trim(r.values()))).orElse(List.of());
    } catch (IOException | UncheckedIOException notWithThisSeparator) {
      return List.of();
    }
  }

  private static CSVFormat format(char separator) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(separator)
        .setIgnoreSurroundingSpaces(true)
        .get();
  }

  private static String[] trim(String[] cells) {
    for (int i = 0; i < cells.length; i++) {
      cells[i] = TextInput.trim(cells[i]);
    }
    return cells;
  }
}
