package dev.outcry.replay.print;

import dev.outcry.wire.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Writes CSV with LF line ends, in which text stays text for a spreadsheet and for a terminal. */
public final class CsvWriter implements RowWriter {
  private static final int BUFFER_CHARS = 1 << 15;
  private static final String FORMULA_STARTS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";
  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  // In locales that split CSV at semicolons, a semicolon starts a new cell even inside quotes.
  private static final Pattern INNER_FORMULA =
      Pattern.compile(";(?=[ \"]*[" + FORMULA_STARTS.replace("-", "\\-") + "])");

  private static final CSVFormat QUOTED =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  /** The library would also quote an empty first cell, an outer space, and a leading # or !. */
  private static final CSVFormat UNQUOTED = QUOTED.builder().setQuote(null).get();

  private final PrintWriter out;
  private final StringBuilder buffer = new StringBuilder();

  public CsvWriter(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void row(Object... cells) {
    appendRow(buffer, cells);
    if (buffer.length() >= BUFFER_CHARS) {
      flush();
    }
  }

  /** Adds one row to a buffer of the caller's own. */
  public static void appendRow(StringBuilder rows, Object... cells) {
    try {
      for (int i = 0; i < cells.length; i++) {
        String cell =
            cells[i] instanceof BigDecimal number
                ? number.toPlainString()
                : defuse(cells[i].toString());
        boolean needsQuotes = cell.indexOf(',') >= 0 || cell.indexOf('"') >= 0;
        (needsQuotes ? QUOTED : UNQUOTED).print(cell, rows, i == 0);
      }
      QUOTED.println(rows);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void flush() {
    out.append(buffer);
    buffer.setLength(0);
    if (out.checkError()) {
      throw new OutputClosedException();
    }
  }

  /** Escapes control characters, and puts an apostrophe before what could start a formula. */
  private static String defuse(String typed) {
    String text = Printable.escape(typed);
    if (!text.isEmpty()
        && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0
        && !NEGATIVE_NUMBER.matcher(text).matches()) {
      text = "'" + text;
    }
    return text.indexOf(';') < 0 ? text : INNER_FORMULA.matcher(text).replaceAll(";'");
  }
}
