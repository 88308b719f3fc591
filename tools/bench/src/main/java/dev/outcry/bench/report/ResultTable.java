package dev.outcry.bench.report;

import dev.outcry.replay.print.TextTable;
import dev.outcry.wire.Printable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A benchmark's results: names on the left, figures aligned on the right. */
public final class ResultTable {
  private final List<List<String>> rows = new ArrayList<>();

  /** Starts a table with these headings. */
  public ResultTable(String... headings) {
    rows.add(List.of(headings));
  }

  /** Adds a row. Doubles get two decimal places, and whole numbers their thousands marked. */
  public void add(Object... cells) {
    rows.add(Stream.of(cells).map(ResultTable::text).toList());
  }

  /** Prints the table, and then the last line that every benchmark has. */
  public void print(PrintWriter out, double ratio) {
    out.print(TextTable.align(rows));
    out.printf(Locale.ROOT, "ratio=%.2f%n", ratio);
  }

  private static String text(Object cell) {
    if (cell instanceof Double figure) {
      return String.format(Locale.ROOT, "%,.2f", figure);
    }
    if (cell instanceof Number count) {
      return String.format(Locale.ROOT, "%,d", count.longValue());
    }
    return Printable.escape(cell.toString());
  }
}
