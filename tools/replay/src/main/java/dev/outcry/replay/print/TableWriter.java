package dev.outcry.replay.print;

import dev.outcry.wire.Printable;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.Arrays;

/**
 * Prints a table a block of rows at a time. A column widens if a later block needs more room. A
 * table with no rows is not printed.
 */
public final class TableWriter implements RowWriter {
  private static final int BLOCK_ROWS = 1000;

  private final PrintWriter out;
  private final TextTable block;
  private int waiting;

  public TableWriter(PrintWriter out, String... headings) {
    this.out = out;
    block = new TextTable(headings);
  }

  @Override
  public void row(Object... cells) {
    block.row(Arrays.stream(cells).map(TableWriter::text).toArray());
    if (++waiting == BLOCK_ROWS) {
      flush();
    }
  }

  @Override
  public void flush() {
    if (waiting > 0) {
      out.println(String.join("\n", block.lines()));
      block.clear();
      waiting = 0;
    }
    if (out.checkError()) {
      throw new OutputClosedException();
    }
  }

  private static String text(Object cell) {
    return cell instanceof BigDecimal number
        ? number.toPlainString()
        : Printable.escape(cell.toString());
  }
}
