package dev.outcry.history.write;

import com.google.common.collect.Lists;
import dev.outcry.history.SqlDialect;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes many rows of one kind into a table, in the fastest way that each database has. */
final class Table<R> {
  private static final int ROWS_A_STATEMENT = 4000;

  /** A value is a Long, a Boolean or a String. A decimal is a String too. */
  private enum Type {
    INTEGER("bigint[]", Long[].class),
    BOOLEAN("boolean[]", Boolean[].class),
    TEXT("text[]", String[].class),
    DECIMAL("text[]::numeric[]", String[].class);

    final String postgresArray;
    final Class<? extends Object[]> javaArray;

    Type(String postgresArray, Class<? extends Object[]> javaArray) {
      this.postgresArray = postgresArray;
      this.javaArray = javaArray;
    }
  }

  /** Gets a column's value from a row. */
  @FunctionalInterface
  interface Getter<R, V> {
    @Nullable V get(R row);
  }

  private record Column<R>(String name, Type type, Getter<R, ?> value) {}

  private final String name;
  private final List<Column<R>> columns = new ArrayList<>();

  Table(String name) {
    this.name = name;
  }

  Table<R> integer(String column, Getter<R, Long> value) {
    return add(new Column<>(column, Type.INTEGER, value));
  }

  Table<R> bool(String column, Getter<R, Boolean> value) {
    return add(new Column<>(column, Type.BOOLEAN, value));
  }

  Table<R> text(String column, Getter<R, String> value) {
    return add(new Column<>(column, Type.TEXT, value));
  }

  Table<R> decimal(String column, Getter<R, String> value) {
    return add(new Column<>(column, Type.DECIMAL, value));
  }

  private Table<R> add(Column<R> column) {
    columns.add(column);
    return this;
  }

  /** Inserts rows. {@code onConflict} is an SQL clause, or empty if no row may exist yet. */
  void insert(Connection connection, SqlDialect dialect, List<R> rows, String onConflict)
      throws SQLException {
    if (rows.isEmpty()) {
      return;
    }
    boolean asArrays = dialect == SqlDialect.POSTGRESQL;
    String source =
        asArrays
            ? "SELECT " + list(column -> "unnest(?::" + column.type().postgresArray + ")")
            : "VALUES (" + list(column -> "?") + ")";
    String sql =
        "INSERT INTO %s (%s) %s %s".formatted(name, list(Column::name), source, onConflict);
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (List<R> some : Lists.partition(rows, ROWS_A_STATEMENT)) {
        if (asArrays) {
          sendColumns(statement, some);
        } else {
          sendRows(statement, some);
        }
      }
    }
  }

  private String list(Function<Column<R>, String> each) {
    return columns.stream().map(each).collect(Collectors.joining(", "));
  }

  private void sendColumns(PreparedStatement statement, List<R> rows) throws SQLException {
    for (int i = 0; i < columns.size(); i++) {
      Column<R> column = columns.get(i);
      Object[] values = rows.stream().map(column.value()::get).toArray();
      statement.setObject(i + 1, Arrays.copyOf(values, values.length, column.type().javaArray));
    }
    statement.executeUpdate();
  }

  private void sendRows(PreparedStatement statement, List<R> rows) throws SQLException {
    for (R row : rows) {
      for (int i = 0; i < columns.size(); i++) {
        statement.setObject(i + 1, columns.get(i).value().get(row));
      }
      statement.addBatch();
    }
    statement.executeBatch();
  }
}
