package dev.outcry.history;

import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * How far one partition is recorded. It is committed together with the rows, so they always agree.
 *
 * @param nextOffset the database has all the commands before this offset; 0 if it has nothing yet
 * @param nextEntry the entry of the next row
 * @param nextEvent with {@code timeNs}, tells this log from another that has the same offsets
 * @param timeNs the log's time, which no later row can be before
 * @param beginsNs 0 if the log was whole when recording began, or else from when nothing is missing
 */
public record RecordedPosition(
    int partition, long nextOffset, long nextEntry, long nextEvent, long timeNs, long beginsNs) {
  /**
   * Rows have a unique entry: their count in their partition times this, plus the partition. Lists
   * are ordered by time and then by entry.
   */
  public static final int ENTRY_STEP = 10_000;

  public static RecordedPosition empty(int partition) {
    return new RecordedPosition(partition, 0, (long) ENTRY_STEP + partition, 0, 0, 0);
  }

  public static int partitionOf(long entry) {
    return (int) (entry % ENTRY_STEP);
  }

  /** Reads a row of the table {@code positions}. */
  public static RecordedPosition read(ResultSet row) throws SQLException {
    return new RecordedPosition(
        row.getInt("partition_id"),
        row.getLong("next_offset"),
        row.getLong("next_entry"),
        row.getLong("next_event"),
        row.getLong("time_ns"),
        row.getLong("begins_ns"));
  }
}
