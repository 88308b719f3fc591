package dev.outcry.replay.file;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A convention, such as the decimal mark, that must hold throughout a file. Unless the user states
 * it, the first cell that can be read in only one way decides it.
 */
final class FileConvention<T> {
  private record Evidence<T>(T value, String source) {}

  private final CsvTable table;
  private final List<Column> columns;
  private final Function<String, @Nullable T> detect;
  private @Nullable Evidence<T> settled;

  FileConvention(
      CsvTable table,
      List<Column> columns,
      Function<String, @Nullable T> detect,
      @Nullable T stated) {
    this.table = table;
    this.columns = columns;
    this.detect = detect;
    settled = stated == null ? null : new Evidence<>(stated, "the command line");
  }

  /** Records that a cell was read in this way, and throws if the file uses another. */
  void require(T value, CsvRow row, Column column, String subject) {
    if (settled == null) {
      settled = new Evidence<>(value, "line " + row.line);
    } else if (!settled.value().equals(value)) {
      throw row.expected(column, "the same " + subject + " as on " + settled.source());
    }
  }

  /** Returns the convention, from an earlier row, this one, or one of the next. */
  @Nullable T find(CsvRow row) {
    if (settled == null) {
      settled = evidenceIn(row);
    }
    if (settled == null) {
      settled = table.lookAhead(this::evidenceIn);
    }
    return settled == null ? null : settled.value();
  }

  boolean isSettled() {
    return settled != null;
  }

  private @Nullable Evidence<T> evidenceIn(CsvRow row) {
    for (Column column : columns) {
      T value = detect.apply(row.text(column));
      if (value != null) {
        return new Evidence<>(value, "line " + row.line);
      }
    }
    return null;
  }
}
