package dev.outcry.tests.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outcry.bench.history.PostgresServer;
import dev.outcry.history.DatabaseSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** The two kinds of database, for tests that run on both. */
public enum TestDatabase {
  SQLITE,
  POSTGRESQL;

  private static PostgresServer shared;

  /** Makes an empty database: a file in the folder, or one on a server that all tests share. */
  public DatabaseSettings create(Path folder) {
    try {
      return this == SQLITE
          ? DatabaseSettings.sqlite(folder.resolve(UUID.randomUUID() + ".db"))
          : sharedServer().newDatabase();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Returns the flags that give a node this database. Its password goes in a file in the folder.
   */
  public static List<String> flags(DatabaseSettings database, Path folder) {
    try {
      Path password =
          Files.writeString(Files.createTempFile(folder, "password", ""), database.password());
      return List.of("--history=" + database.url(), "--history-password-file=" + password);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static synchronized PostgresServer sharedServer() {
    if (shared == null) {
      shared = startServer();
    }
    return shared;
  }

  /** Starts a server for the caller to crash and close. Skips the test if none is installed. */
  public static PostgresServer startServer() {
    try {
      return new PostgresServer(serverPrograms());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the folder of PostgreSQL's programs. Skips the test if they are not installed. */
  public static Path serverPrograms() {
    try {
      Optional<Path> programs = PostgresServer.findPrograms();
      if (System.getenv("OUTCRY_REQUIRE_POSTGRES") != null) {
        assertThat(programs).as("PostgreSQL's programs").isPresent();
      }
      assumeTrue(programs.isPresent(), "skipped, since PostgreSQL's server is not installed");
      return programs.orElseThrow();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
