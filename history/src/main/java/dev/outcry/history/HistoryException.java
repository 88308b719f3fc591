package dev.outcry.history;

import dev.outcry.wire.Printable;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.flywaydb.core.api.FlywayException;

/** The database has failed or refused. The message is one line that names the cause. */
public final class HistoryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What has gone wrong. */
  public enum Kind {
    /** It may pass by itself. */
    UNAVAILABLE,
    /** No recorder has made the tables yet. */
    NO_SCHEMA,
    /** One statement has passed its time limit. */
    TOO_SLOW,
    /** The password, the database's name, its rights or its schema are wrong. */
    REFUSED
  }

  /** PostgreSQL's codes for a failed login, an unknown database and a lack of rights. */
  private static final Pattern REFUSALS = Pattern.compile("28...|08004|3D000|42501");

  private final Kind kind;

  public HistoryException(Kind kind, String message, Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  /** Explains a failure by the driver's own error, which the pool and the libraries wrap. */
  static HistoryException of(Exception failure) {
    Throwable driver = failure;
    for (Throwable each = failure; each != null; each = each.getCause()) {
      driver = each instanceof SQLException ? each : driver;
    }
    String why = String.valueOf(driver.getMessage()).lines().findFirst().orElse("");
    String state = driver instanceof SQLException sql ? String.valueOf(sql.getSQLState()) : "";
    Kind kind = Kind.UNAVAILABLE;
    if (state.equals("42P01") || why.contains("no such table")) {
      kind = Kind.NO_SCHEMA;
    } else if (state.equals("57014") || why.contains("SQLITE_INTERRUPT")) {
      kind = Kind.TOO_SLOW;
    } else if (REFUSALS.matcher(state).matches()
        || why.matches(".*SQLITE_(CANTOPEN|NOTADB|READONLY).*|path to .* does not exist")
        || (driver instanceof FlywayException && driver.getCause() == null)) {
      kind = Kind.REFUSED;
    }
    return new HistoryException(
        kind, "the history database cannot be used: " + Printable.escape(why), failure);
  }

  public Kind kind() {
    return kind;
  }
}
