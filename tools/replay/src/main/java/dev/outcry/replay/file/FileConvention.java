package dev.outcry.replay.file;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A habit of writing, such as the decimal mark, that holds for a whole file. The user can state it.
 * Otherwise the first cell that can be read in only one way settles it.
 */
final class FileConvention<T> {
  private record Clue<T>(T habit, String source) {}

  private final CsvTable table;
  private final List<Column> columns;
  private final Function<String, @Nullable T> habitShownBy;
  private @Nullable Clue<T> settled;

  FileConvention(
      CsvTable table,
      List<Column> columns,
      Function<String, @Nullable T> habitShownBy,
      @Nullable T stated) {
    this.table = table;
    this.columns = columns;
    this.habitShownBy = habitShownBy;
    settled = stated == null ? null : new Clue<>(stated, "the command line");
  }

  /** Records that a cell was read by this habit, and refuses it if the file has another. */
  void follow(T habit, Row row, Column column, String subject) {
    if (settled == null) {
      settled = new Clue<>(habit, "line " + row.line());
    } else if (!settled.habit().equals(habit)) {
      throw row.expected(column, "the same " + subject + " as on " + settled.source());
    }
  }

  /** The file's habit, from the rows before this one, this one or those soon after. */
  @Nullable T find(Row row) {
    if (settled == null) {
      settled = clueIn(row);
    }
    if (settled == null) {
      settled = table.lookAhead(this::clueIn);
    }
    return settled == null ? null : settled.habit();
  }

  boolean isSettled() {
    return settled != null;
  }

  private @Nullable Clue<T> clueIn(Row row) {
    for (Column column : columns) {
      T habit = habitShownBy.apply(row.text(column));
      if (habit != null) {
        return new Clue<>(habit, "line " + row.line());
      }
    }
    return null;
  }
}
