package dev.outcry.replay.file;

import dev.outcry.replay.rows.RowAction;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.wire.Printable;
import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The text of one row's known columns, with invisible characters removed. */
final class CsvRow {
  private static final int MAX_CELL_CHARS = 256;
  private static final Pattern CLOCK = Pattern.compile("(\\d\\d?:.*)?");

  final long line;
  private final Map<Column, String> cells = new EnumMap<>(Column.class);

  CsvRow(long line, CsvHeader header, String[] values) {
    this.line = line;
    for (Column column : Column.OF_ORDERS) {
      take(column, header, values);
    }
    take(Column.SPEND, header, values);
    RowAction action = header.has(Column.ASSET) ? Spellings.ACTION.find(this, Column.ACTION) : null;
    if (action != null && action.movesMoney()) {
      for (Column column : Column.OF_MOVEMENTS) {
        header.checkNotRepeated(column, line);
        take(column, header, values);
      }
    }
  }

  private void take(Column column, CsvHeader header, String[] values) {
    int position = header.position(column);
    if (position != CsvHeader.ABSENT && position < values.length) {
      String text = column == Column.TIME ? dated(values, position, header) : values[position];
      // An id is printed as typed, and the exchange knows it by its exact text.
      cells.put(column, column == Column.ID ? text : TextInput.normalize(text));
      if (text.length() > MAX_CELL_CHARS) {
        throw expected(column, "at most " + MAX_CELL_CHARS + " characters");
      }
      if (text.indexOf(Utf8FallbackDecoder.UNDECODABLE) >= 0) {
        throw expected(column, "Unicode or Windows-1252 text (name another with --encoding)");
      }
    }
  }

  private static String dated(String[] values, int time, CsvHeader header) {
    int date = header.datePosition;
    return date != CsvHeader.ABSENT && date < values.length && CLOCK.matcher(values[time]).matches()
        ? (values[date] + " " + values[time]).strip()
        : values[time];
  }

  /** False if the file has no such column, or the row ends before it. */
  boolean has(Column column) {
    return cells.containsKey(column);
  }

  String text(Column column) {
    return cells.getOrDefault(column, "");
  }

  /** Returns a cell that must be there, though it may be empty. */
  String required(Column column, String what) {
    if (!has(column)) {
      throw expected(column, what);
    }
    return text(column);
  }

  UnreadableInputException expected(Column column, String what) {
    String text = text(column);
    String found =
        !has(column) ? "no such cell" : text.isEmpty() ? "an empty cell" : Printable.quote(text);
    return problem(column, "expected " + what + ", found " + found);
  }

  UnreadableInputException ambiguous(Column column, String cause) {
    return problem(column, Printable.quote(text(column)) + " is ambiguous: " + cause);
  }

  private UnreadableInputException problem(Column column, String problem) {
    return new UnreadableInputException(
        "line " + line + ", column " + column.label() + ": " + problem);
  }
}
