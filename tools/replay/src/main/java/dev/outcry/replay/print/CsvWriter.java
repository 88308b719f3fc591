package dev.outcry.replay.print;

import dev.outcry.wire.Printable;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Writes CSV with LF line ends, in which text stays text for a spreadsheet and for a terminal. */
public final class CsvWriter {
  private static final int BUFFER_CHARS = 1 << 15;
  private static final String FORMULA_STARTS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";
  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  // Where lists are split at semicolons, one inside a cell starts a new cell, quotes or not.
  private static final Pattern INNER_FORMULA =
      Pattern.compile(";(?=[ \"]*[" + FORMULA_STARTS.replace("-", "\\-") + "])");

  private final PrintWriter out;
  private final StringBuilder buffer = new StringBuilder();

  public CsvWriter(PrintWriter out) {
    this.out = out;
  }

  public void row(Object... cells) {
    for (Object cell : cells) {
      buffer.append(
          cell instanceof BigDecimal number ? number.toPlainString() : text(cell.toString()));
      buffer.append(',');
    }
    buffer.setCharAt(buffer.length() - 1, '\n');
    if (buffer.length() >= BUFFER_CHARS) {
      flush();
    }
  }

  public void flush() {
    out.append(buffer);
    buffer.setLength(0);
    if (out.checkError()) {
      throw new OutputClosedException();
    }
  }

  private static String text(String typed) {
    String text = Printable.escape(typed);
    if (!text.isEmpty()
        && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0
        && !NEGATIVE_NUMBER.matcher(text).matches()) {
      text = "'" + text;
    }
    if (text.indexOf(';') >= 0) {
      text = INNER_FORMULA.matcher(text).replaceAll(";'");
    }
    boolean needsQuotes = text.indexOf(',') >= 0 || text.indexOf('"') >= 0;
    return needsQuotes ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
