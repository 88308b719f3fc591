package dev.outcry.history.write;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import dev.outcry.history.Database;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.RecordedPosition;
import dev.outcry.history.SqlDialect;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The store in a real database. It connects, and migrates the schema, when it is first used. */
public final class SqlHistoryStore implements HistoryStore {
  /**
   * A recorder that is frozen or cut off in the middle of a write keeps its locks for as long as
   * its connection lasts, and would hold up its successor. No timeout covers a half-sent statement.
   */
  private static final String END_STALLED_WRITERS =
      """
      SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity
      WHERE datname = current_database() AND usename = current_user
        AND application_name = current_setting('application_name') AND pid <> pg_backend_pid()
        AND backend_xid IS NOT NULL AND wait_event = 'ClientRead'
        AND state_change < now() - interval '4 seconds'
      """;

  private final Database database;
  private final Expiry expiry = new Expiry();
  private boolean prepared;
  private @Nullable Connection withNumericAdd;

  public SqlHistoryStore(DatabaseSettings settings) {
    database = Database.forWriting(settings);
  }

  @Override
  public void check() {
    inTransaction(db -> db.execute("UPDATE positions SET fault = fault WHERE partition_id < 0"));
  }

  @Override
  public void ping() {
    database.ping();
  }

  @Override
  public Resumption resume(int partition) {
    return inTransaction(
        db -> {
          db.execute(
              "INSERT INTO positions VALUES (?, 0, ?, 0, 0, 0, NULL) ON CONFLICT DO NOTHING",
              partition,
              RecordedPosition.empty(partition).nextEntry());
          // The update takes the row's lock, so no write comes between the two reads.
          db.execute("UPDATE positions SET fault = fault WHERE partition_id = ?", partition);
          return new Resumption(position(db, partition).orElseThrow(), liveOrders(db, partition));
        });
  }

  private static Optional<RecordedPosition> position(Handle db, int partition) {
    return db.select("SELECT * FROM positions WHERE partition_id = ?", partition)
        .map((row, context) -> RecordedPosition.read(row))
        .findOne();
  }

  private static List<RecordedOrder> liveOrders(Handle db, int partition) {
    Interner<String> names = Interners.newStrongInterner();
    return db.select(
            """
            SELECT symbol, account, order_id, time_ns, entry, sequence, traded FROM orders
            WHERE traded IN (true, false) AND ended_ns IS NULL AND entry % ? = ?
            """,
            RecordedPosition.ENTRY_STEP, partition)
        .setFetchSize(10_000)
        .map(
            (row, context) ->
                new RecordedOrder(
                    new RecordedOrder.Key(
                        names.intern(row.getString("symbol")),
                        names.intern(row.getString("account")),
                        row.getLong("order_id")),
                    row.getLong("time_ns"),
                    row.getLong("entry"),
                    row.getLong("sequence"),
                    row.getBoolean("traded")))
        .list();
  }

  @Override
  public Set<Integer> write(List<RowBatch> batches) {
    // Two recorders lock the positions in the same order, so they cannot deadlock.
    List<RowBatch> sorted =
        batches.stream().sorted(Comparator.comparingInt(batch -> batch.from.partition())).toList();
    return inTransaction(
        db -> {
          Connection connection = db.getConnection();
          defineFunctions(connection.unwrap(Connection.class));
          Set<Integer> conflicts = new TreeSet<>();
          for (RowBatch batch : sorted) {
            int partition = batch.from.partition();
            if (advance(db, batch)) {
              Tables.write(connection, database.dialect(), batch);
            } else if (!position(db, partition).equals(Optional.of(batch.to()))) {
              conflicts.add(partition);
            }
          }
          return conflicts;
        });
  }

  @SuppressWarnings("ReferenceEquality") // The pool may have replaced the connection.
  private void defineFunctions(Connection connection) throws SQLException {
    if (database.dialect() == SqlDialect.SQLITE && connection != withNumericAdd) {
      Tables.defineNumericAdd(connection);
      withNumericAdd = connection;
    }
  }

  /** Moves the position to the batch's end, if it is at the batch's start. */
  private static boolean advance(Handle db, RowBatch batch) {
    return db.createUpdate(
                """
                UPDATE positions SET next_offset = :to.nextOffset, next_entry = :to.nextEntry,
                  next_event = :to.nextEvent, time_ns = :to.timeNs, begins_ns = :to.beginsNs,
                  fault = NULL
                WHERE partition_id = :from.partition AND next_offset = :from.nextOffset
                  AND next_entry = :from.nextEntry AND time_ns = :from.timeNs
                """)
            .bindMethods("from", batch.from)
            .bindMethods("to", batch.to())
            .execute()
        == 1;
  }

  @Override
  public void setFault(int partition, String fault) {
    inTransaction(
        db ->
            db.execute("UPDATE positions SET fault = ? WHERE partition_id = ?", fault, partition));
  }

  @Override
  public boolean expire(HistoryRetention retention, long nowNs) {
    return inTransaction(db -> expiry.step(db, retention, nowNs));
  }

  /** After a failure the database may be a new one, so it is prepared again. */
  private <R> R inTransaction(Database.Work<R> work) {
    if (!prepared) {
      if (database.dialect() == SqlDialect.POSTGRESQL) {
        database.inTransaction(db -> db.select(END_STALLED_WRITERS).mapTo(long.class).one());
      }
      database.migrate();
    }
    prepared = false;
    R result = database.inTransaction(work);
    prepared = true;
    return result;
  }

  @Override
  public void close() {
    database.close();
  }
}
