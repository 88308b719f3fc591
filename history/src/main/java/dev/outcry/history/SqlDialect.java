package dev.outcry.history;

import com.zaxxer.hikari.HikariConfig;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.sqlite.JDBC;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteOpenMode;

/** What differs between the two databases, apart from how rows are sent. */
public enum SqlDialect {
  /** Names are compared by their bytes, which is faster than by a language's rules. */
  POSTGRESQL("numeric", "text COLLATE \"C\"", ""),
  /** SQLite has no exact decimal type, and turns a number with a fraction into a float. */
  SQLITE("text", "text", "WITHOUT ROWID");

  /** How long one statement may take, and so how long a hung server can hold up a caller. */
  private static final int READ_SECONDS = 10;

  private static final int WRITE_SECONDS = 120;

  private static final String POSTGRES_DRIVER = "org.postgresql.Driver";

  /** A name or an address, and perhaps a port. */
  private static final String HOST = "([\\w.-]+|\\[[0-9a-fA-F:.]+])(:[0-9]{1,5})?";

  /** The values of the migrations' placeholders. A clustered table keeps its rows in its key. */
  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  final Map<String, String> placeholders;

  SqlDialect(String decimal, String text, String clustered) {
    placeholders = Map.of("decimal", decimal, "text", text, "clustered", clustered);
  }

  static SqlDialect of(String url) {
    // Only options are kept out of logs and errors, so a password may stand nowhere else.
    if (url.matches("(?i)jdbc:postgresql:(//[^/?]*@|[^?]*password=).*")) {
      throw new IllegalArgumentException("a JDBC URL has its options at the end, as ?user=NAME");
    }
    if (url.matches("jdbc:postgresql://" + HOST + "(," + HOST + ")*/[^/?]*(\\?.*)?")
        && hasDriver(url)) {
      return POSTGRESQL;
    }
    if (url.matches("jdbc:sqlite:[^?].*") && !url.matches(".*(:memory:|mode=memory).*")) {
      return SQLITE;
    }
    throw new IllegalArgumentException(
        "expected jdbc:postgresql://HOST:PORT/DATABASE?user=NAME or jdbc:sqlite:FILE");
  }

  /** The driver turns down a port that is out of range, and a % that is not an escape. */
  private static boolean hasDriver(String url) {
    try {
      // A class loader of an embedding program may have hidden it from the first search for
      // drivers.
      Class.forName(POSTGRES_DRIVER);
      return DriverManager.getDriver(url) != null;
    } catch (SQLException | ClassNotFoundException e) {
      return false;
    }
  }

  void configure(HikariConfig pool, boolean writes) {
    if (this == POSTGRESQL) {
      configurePostgres(pool, writes);
    } else {
      configureSqlite(pool, writes);
    }
  }

  /** Starts the clock of a reader's transaction. PostgreSQL has a timeout of its own. */
  void limitRead(Connection connection) throws SQLException {
    if (this == SQLITE) {
      long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(READ_SECONDS);
      ProgressHandler.setHandler(
          connection.unwrap(SQLiteConnection.class),
          100_000,
          new ProgressHandler() {
            @Override
            protected int progress() {
              return System.nanoTime() - deadlineNs > 0 ? 1 : 0;
            }
          });
    }
  }

  private static void configurePostgres(HikariConfig pool, boolean writes) {
    int seconds = writes ? WRITE_SECONDS : READ_SECONDS;
    pool.setDriverClassName(POSTGRES_DRIVER);
    pool.addDataSourceProperty("ApplicationName", writes ? "outcry-recorder" : "outcry-gateway");
    pool.addDataSourceProperty("connectTimeout", "5");
    // The pool connects on one thread, which a cut during a login would hold for a socket timeout.
    pool.addDataSourceProperty("loginTimeout", "8");
    pool.addDataSourceProperty("socketTimeout", String.valueOf(seconds + 5));
    pool.addDataSourceProperty("tcpKeepAlive", "true");
    if (!writes) {
      // A page must see the rows and the positions as they were at one moment.
      pool.setTransactionIsolation("TRANSACTION_REPEATABLE_READ");
    }
    // Every query walks an index. On a table that has outgrown its statistics, the planner would
    // otherwise fetch all of an account's rows and sort them, for each page.
    pool.setConnectionInitSql(
        ("SET statement_timeout = '%ss'; SET lock_timeout = '5s'; SET jit = off;"
                + " SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_sort = off")
            .formatted(seconds));
  }

  private static void configureSqlite(HikariConfig pool, boolean writes) {
    pool.setDriverClassName(JDBC.class.getName());
    pool.addDataSourceProperty("busy_timeout", "5000");
    if (writes) {
      // With a write-ahead log, readers and the writer never wait for each other.
      pool.addDataSourceProperty("journal_mode", "WAL");
      pool.addDataSourceProperty("synchronous", "FULL");
      pool.addDataSourceProperty("cache_size", String.valueOf(-192 << 10));
      pool.addDataSourceProperty("journal_size_limit", String.valueOf(512 << 20));
      // The driver has a lock of its own around every call, so SQLite's is wasted.
      int mode =
          SQLiteOpenMode.READWRITE.flag | SQLiteOpenMode.CREATE.flag | SQLiteOpenMode.NOMUTEX.flag;
      pool.addDataSourceProperty("open_mode", String.valueOf(mode));
      // Otherwise the driver runs a query after every insert.
      pool.addDataSourceProperty("jdbc.get_generated_keys", "false");
      pool.setConnectionInitSql("PRAGMA wal_autocheckpoint = 4000");
    }
  }
}
