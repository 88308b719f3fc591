package dev.outcry.history.write;

import com.google.common.collect.ObjectArrays;
import dev.outcry.history.Period;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jdbi.v3.core.Handle;

/**
 * One transaction's worth of deleting old rows. The same transaction moves the start of the
 * history, so no reader sees a gap without being told.
 */
final class Expiry {
  /** Few enough that recording does not wait long. */
  private static final int ROWS_A_STEP = 20_000;

  private final Handle db;
  private long deleted;

  Expiry(Handle db) {
    this.db = db;
  }

  /** Returns whether anything was deleted. */
  boolean run(HistoryRetention retention, long nowNs) {
    if (retention.unfilledOrders() != null) {
      long cutNs = cut(retention.unfilledOrders(), nowNs);
      expireUnfilled(cutNs);
      moveStart("unfilled_kept_from_ns", cutNs, 0);
    }
    if (retention.everything() != null) {
      long cutNs = cut(retention.everything(), nowNs);
      long before = deleted;
      expireEverything(cutNs);
      moveStart("kept_from_ns", cutNs, before);
    }
    return deleted > 0;
  }

  /** Cuts fall on whole minutes, where the totals give a balance with no need of entries. */
  private static long cut(Duration age, long nowNs) {
    return Period.MINUTE.startOf(nowNs - Math.min(nowNs, TimeUnit.NANOSECONDS.convert(age)));
  }

  private void moveStart(String column, long cutNs, long deletedBefore) {
    if (deleted > deletedBefore) {
      db.execute("UPDATE retention SET " + column + " = ? WHERE " + column + " < ?", cutNs, cutNs);
    }
  }

  private void expireUnfilled(long cutNs) {
    expireOrders("traded = false", cutNs);
    delete("order_changes", "order_sequence IS NULL", "time_ns", cutNs);
  }

  private void expireEverything(long cutNs) {
    long enough = deleted + 5L * ROWS_A_STEP;
    expireUnfilled(cutNs);
    expireOrders("traded = true", cutNs);
    // A balance later in the cut's own day still needs that day's minutes.
    delete("ledger_totals", "minutes = 1", "start_ns", Period.DAY.startOf(cutNs));
    deleteByName("fills", "symbol", cutNs, enough);
    deleteByName("ledger", "asset", cutNs, enough + 5L * ROWS_A_STEP);
  }

  private void expireOrders(String which, long cutNs) {
    long endNs = stepEnd("orders", which, "ended_ns", cutNs);
    // Ids are used again, so the times keep each look-up to one order's changes.
    db.execute(
        """
        DELETE FROM order_changes WHERE (order_id, account, time_ns, entry) IN (
          SELECT c.order_id, c.account, c.time_ns, c.entry FROM orders o CROSS JOIN order_changes c
          WHERE o.%s AND o.ended_ns < ? AND c.order_id = o.order_id AND c.account = o.account
            AND c.time_ns BETWEEN o.time_ns AND o.ended_ns
            AND c.symbol = o.symbol AND c.order_sequence = o.sequence)
        """
            .formatted(which),
        endNs);
    deleted += db.execute("DELETE FROM orders WHERE " + which + " AND ended_ns < ?", endNs);
  }

  /** Goes through a table whose key is a name and then a time, hopping from name to name. */
  private void deleteByName(String table, String column, long cutNs, long enough) {
    String next = "SELECT min(%2$s) FROM %1$s WHERE %2$s > ?".formatted(table, column);
    String name = "";
    while (deleted < enough && (name = db.select(next, name).mapTo(String.class).one()) != null) {
      delete(table, column + " = ?", "time_ns", cutNs, name);
    }
  }

  private void delete(String table, String which, String time, long cutNs, Object... arguments) {
    long endNs = stepEnd(table, which, time, cutNs, arguments);
    String sql = "DELETE FROM %s WHERE %s AND %s < ?".formatted(table, which, time);
    deleted += db.execute(sql, ObjectArrays.concat(arguments, (Object) endNs));
  }

  /** Returns the cut, or an earlier time if more than a step's rows are before the cut. */
  private long stepEnd(String table, String which, String time, long cutNs, Object... arguments) {
    String sql =
        "SELECT %3$s + 1 FROM %1$s WHERE %2$s AND %3$s < ? ORDER BY %3$s LIMIT 1 OFFSET %4$s"
            .formatted(table, which, time, ROWS_A_STEP);
    return db.select(sql, ObjectArrays.concat(arguments, (Object) cutNs))
        .mapTo(long.class)
        .findOne()
        .orElse(cutNs);
  }
}
