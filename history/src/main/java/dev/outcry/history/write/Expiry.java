package dev.outcry.history.write;

import com.google.common.collect.ObjectArrays;
import dev.outcry.history.Period;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jdbi.v3.core.Handle;

/**
 * Deletes old rows, in steps small enough that recording never waits long. A step that deletes
 * anything also moves the start of the history, so no reader sees a gap without being told.
 */
final class Expiry {
  /** A statement deletes about this many rows at most. */
  private static final int ROWS = 20_000;

  /** A step looks at this many symbols or assets at most. */
  private static final int NAMES = 200;

  /** A table whose key is a name and then a time, so that each name is expired on its own. */
  private record NamedTable(String table, String column) {}

  private static final List<NamedTable> NAMED =
      List.of(new NamedTable("fills", "symbol"), new NamedTable("ledger", "asset"));

  // How far the round of those tables has got.
  private int table;
  private String lastName = "";

  /** Runs one step in the caller's transaction, and returns whether there may be more to do. */
  boolean step(Handle db, HistoryRetention retention, long nowNs) {
    boolean more = false;
    if (retention.unfilledOrders() != null) {
      long cutNs = cut(retention.unfilledOrders(), nowNs);
      more = moveStart(db, "unfilled_kept_from_ns", cutNs, expireUnfilled(db, cutNs));
    }
    if (retention.everything() != null) {
      long cutNs = cut(retention.everything(), nowNs);
      int deleted = expireUnfilled(db, cutNs) + expireOrders(db, "traded = true", cutNs);
      // A balance later in the cut's own day still needs that day's minutes.
      deleted += delete(db, "ledger_totals", "minutes = 1", "start_ns", Period.DAY.startOf(cutNs));
      if (table == 0 && lastName.isEmpty()) {
        deleted += expireChanges(db, "o.traded IN (true, false) AND o.ended_ns IS NULL", cutNs);
      }
      deleted += expireByName(db, cutNs);
      more |= moveStart(db, "kept_from_ns", cutNs, deleted) || table > 0 || !lastName.isEmpty();
    }
    return more;
  }

  /** Cuts fall on whole minutes, where the totals give a balance with no need of entries. */
  private static long cut(Duration age, long nowNs) {
    return Period.MINUTE.startOf(nowNs - Math.min(nowNs, TimeUnit.NANOSECONDS.convert(age)));
  }

  private static boolean moveStart(Handle db, String column, long cutNs, int deleted) {
    if (deleted > 0) {
      db.execute("UPDATE retention SET " + column + " = ? WHERE " + column + " < ?", cutNs, cutNs);
    }
    return deleted > 0;
  }

  private static int expireUnfilled(Handle db, long cutNs) {
    return expireOrders(db, "traded = false", cutNs)
        + delete(db, "order_changes", "order_entry = 0", "time_ns", cutNs);
  }

  /** An order may have any number of changes, so it goes only once they have all gone. */
  private static int expireOrders(Handle db, String which, long cutNs) {
    long endNs = statementEnd(db, "orders", which, "ended_ns", cutNs, ROWS / 4);
    int changes = expireChanges(db, "o." + which + " AND o.ended_ns < :cut", endNs);
    return changes == ROWS
        ? changes
        : changes + db.execute("DELETE FROM orders WHERE " + which + " AND ended_ns < ?", endNs);
  }

  private static int expireChanges(Handle db, String orders, long cutNs) {
    String sql =
        """
        DELETE FROM order_changes WHERE (order_entry, time_ns, entry) IN (
          SELECT c.order_entry, c.time_ns, c.entry FROM orders o CROSS JOIN order_changes c
          WHERE %s AND o.time_ns < :cut AND c.order_entry = o.entry AND c.time_ns < :cut
          LIMIT %s)
        """;
    return db.createUpdate(sql.formatted(orders, ROWS)).bind("cut", cutNs).execute();
  }

  /** Hops from name to name by the table's key, and goes on where the last step stopped. */
  private int expireByName(Handle db, long cutNs) {
    int deleted = 0;
    for (int names = 0; names < NAMES && deleted < ROWS; names++) {
      NamedTable named = NAMED.get(table);
      String sql =
          "SELECT %2$s, time_ns FROM %1$s WHERE %2$s > ? ORDER BY %2$s, time_ns LIMIT 1"
              .formatted(named.table(), named.column());
      var oldest =
          db.select(sql, lastName)
              .map((row, context) -> Map.entry(row.getString(1), row.getLong(2)))
              .findOne()
              .orElse(null);
      if (oldest == null) {
        lastName = "";
        table = (table + 1) % NAMED.size();
        if (table == 0) {
          break;
        }
      } else if (oldest.getValue() < cutNs) {
        String which = named.column() + " = ?";
        deleted += delete(db, named.table(), which, "time_ns", cutNs, oldest.getKey());
      } else {
        lastName = oldest.getKey();
      }
    }
    return deleted;
  }

  private static int delete(
      Handle db, String table, String which, String time, long cutNs, Object... arguments) {
    long endNs = statementEnd(db, table, which, time, cutNs, ROWS, arguments);
    String sql = "DELETE FROM %s WHERE %s AND %s < ?".formatted(table, which, time);
    return db.execute(sql, ObjectArrays.concat(arguments, (Object) endNs));
  }

  /** Returns the cut, or an earlier time if more than so many rows are before the cut. */
  private static long statementEnd(
      Handle db,
      String table,
      String which,
      String time,
      long cutNs,
      int rows,
      Object... arguments) {
    String sql =
        "SELECT %3$s + 1 FROM %1$s WHERE %2$s AND %3$s < ? ORDER BY %3$s LIMIT 1 OFFSET %4$s"
            .formatted(table, which, time, rows);
    return db.select(sql, ObjectArrays.concat(arguments, (Object) cutNs))
        .mapTo(long.class)
        .findOne()
        .orElse(cutNs);
  }
}
