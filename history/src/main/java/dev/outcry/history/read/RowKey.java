package dev.outcry.history.read;

import java.sql.ResultSet;
import java.sql.SQLException;

/** A place in a list. */
record RowKey(long timeNs, long entry) implements Comparable<RowKey> {
  static RowKey of(ResultSet row) throws SQLException {
    return new RowKey(row.getLong("time_ns"), row.getLong("entry"));
  }

  /** Returns the place just before all rows of this time. */
  static RowKey before(long timeNs) {
    return new RowKey(timeNs, 0);
  }

  @Override
  public int compareTo(RowKey other) {
    int byTime = Long.compare(timeNs, other.timeNs);
    return byTime != 0 ? byTime : Long.compare(entry, other.entry);
  }
}
