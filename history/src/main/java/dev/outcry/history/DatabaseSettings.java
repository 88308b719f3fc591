package dev.outcry.history;

import java.nio.file.Path;
import java.util.Locale;

/**
 * Where the history is kept.
 *
 * @param url a JDBC URL of PostgreSQL or SQLite
 * @param password empty to leave it to the URL and the driver
 */
public record DatabaseSettings(String url, String password) {
  /**
   * Checks the URL's form.
   *
   * @throws IllegalArgumentException naming what is wrong, without repeating any secret
   */
  public DatabaseSettings {
    SqlDialect.of(url);
  }

  public static DatabaseSettings sqlite(Path file) {
    // As a URI, so that a ? or a % in the path is not read as an option.
    return new DatabaseSettings("jdbc:sqlite:" + file.toAbsolutePath().toUri(), "");
  }

  public boolean urlHasPassword() {
    return url.toLowerCase(Locale.ROOT).contains("password=");
  }

  /** Returns the URL without its options, which may hold secrets. */
  @Override
  public String toString() {
    return url.replaceFirst("\\?.*", "");
  }
}
