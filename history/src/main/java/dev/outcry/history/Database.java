package dev.outcry.history;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool.PoolInitializationException;
import java.sql.Connection;
import java.sql.SQLException;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.exception.FlywayValidateException;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;

/** A pool of connections, made when they are first needed. Thread-safe. */
public final class Database implements AutoCloseable {
  /** Work that runs in a transaction. */
  @FunctionalInterface
  public interface Work<R> {
    R run(Handle handle) throws SQLException;
  }

  /** Flyway takes two connections at once, and a ping may come meanwhile. */
  private static final int WRITER_CONNECTIONS = 3;

  private static final int PING_SECONDS = 3;
  private static final String TOO_MANY_CONNECTIONS = "53300";

  private final SqlDialect dialect;
  private final boolean writes;
  private final HikariDataSource pool;
  private final Jdbi jdbi;

  /**
   * The connection of a writer's last transaction, and whether a ping has failed since it began.
   */
  private volatile @Nullable Connection writing;

  private volatile boolean cutWhileWriting;

  private Database(DatabaseSettings settings, int connections, boolean writes) {
    dialect = SqlDialect.of(settings.url());
    this.writes = writes;
    // Made without a config, the pool starts with the first call, and on that call's thread.
    pool = new HikariDataSource();
    pool.setPoolName(writes ? "outcry-history-writer" : "outcry-history-reader");
    pool.setJdbcUrl(settings.url());
    if (!settings.password().isEmpty()) {
      pool.setPassword(settings.password());
    }
    pool.setMaximumPoolSize(connections);
    pool.setMinimumIdle(0);
    pool.setConnectionTimeout(writes ? 5000 : 1500);
    pool.setValidationTimeout(1000);
    dialect.configure(pool, writes);
    jdbi = Jdbi.create(pool);
  }

  public static Database forWriting(DatabaseSettings settings) {
    return new Database(settings, WRITER_CONNECTIONS, /* writes= */ true);
  }

  public static Database forReading(DatabaseSettings settings, int connections) {
    return new Database(settings, connections, /* writes= */ false);
  }

  public SqlDialect dialect() {
    return dialect;
  }

  /**
   * Makes the tables, or brings them up to this build's version. Several processes may do so at
   * once. It refuses a schema from a newer build, whose new columns this one would leave empty.
   */
  public void migrate() {
    try {
      try {
        flyway().migrate();
      } catch (FlywayException e) {
        if (e.getCause() != null) {
          throw e;
        }
        // Flyway looks for its own table before it takes a lock, and objects if another process
        // makes it meanwhile. A second look finds the table, and any other objection comes again.
        flyway().migrate();
      }
    } catch (FlywayValidateException e) {
      throw new HistoryException(
          HistoryException.Kind.REFUSED,
          "the history database has a schema that this build does not know: run a newer Outcry",
          e);
    } catch (FlywayException | PoolInitializationException e) {
      throw HistoryException.of(e);
    }
  }

  private Flyway flyway() {
    return Flyway.configure(Database.class.getClassLoader())
        .dataSource(pool)
        .locations("classpath:dev/outcry/history/migrations")
        .failOnMissingLocations(true)
        .placeholders(dialect.placeholders)
        .table("schema_history")
        // A database may hold other tables already, such as a back office's.
        .baselineOnMigrate(true)
        .baselineVersion("0")
        .ignoreMigrationPatterns(new String[0])
        .load();
  }

  /**
   * Runs work in one transaction.
   *
   * @throws HistoryException if the database fails, in which case it may still have committed
   */
  public <R> R inTransaction(Work<R> work) {
    try {
      return jdbi.inTransaction(
          handle -> {
            if (writes) {
              cutWhileWriting = false;
              writing = handle.getConnection();
            } else {
              dialect.limitRead(handle.getConnection());
            }
            return work.run(handle);
          });
    } catch (SQLException | JdbiException | PoolInitializationException e) {
      throw HistoryException.of(e);
    }
  }

  /**
   * Throws a {@link HistoryException} unless the database answers. It waits for no lock. A write
   * that has hung through a cut is aborted once the cut ends, since TCP can take minutes to resume.
   */
  public void ping() {
    try (Connection connection = pool.getConnection()) {
      if (!connection.isValid(PING_SECONDS)) {
        throw new SQLException("it does not answer");
      }
      Connection hung = writing;
      if (cutWhileWriting && hung != null && !hung.isClosed()) {
        hung.abort(Runnable::run);
      }
    } catch (SQLException | PoolInitializationException e) {
      // A server that refuses one more connection is there.
      if (!(e instanceof SQLException sql && TOO_MANY_CONNECTIONS.equals(sql.getSQLState()))) {
        cutWhileWriting = true;
        throw HistoryException.of(e);
      }
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
