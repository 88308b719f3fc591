package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.server.process.StandaloneExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that name the history database. */
final class HistoryOptions {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryOptions.class);
  private static final String NONE = "none";
  private static final String PASSWORD_VARIABLE = "OUTCRY_HISTORY_PASSWORD";

  @Option(
      names = "--history",
      paramLabel = "JDBC_URL",
      description = {
        "The history database: jdbc:postgresql://HOST:PORT/DATABASE?user=NAME, jdbc:sqlite:FILE,"
            + " or none. Default: SQLite in the data folder, if there is one."
      })
  private @Nullable String url;

  @Option(
      names = "--history-password-file",
      paramLabel = "FILE",
      description =
          "Holds the database's password. Default: the variable " + PASSWORD_VARIABLE + ".")
  private @Nullable Path passwordFile;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Returns the database, or null for none. */
  @Nullable DatabaseSettings load(@Nullable Path dataFolder) {
    if (NONE.equalsIgnoreCase(url)) {
      return null;
    }
    boolean typed = command.commandLine().getParseResult().hasMatchedOption("--history");
    // OUTCRY_HISTORY also names an account for the audit. Even a mistyped URL has a colon.
    if (url == null || (!typed && !url.contains(":"))) {
      return dataFolder == null ? null : StandaloneExchange.historyIn(dataFolder);
    }
    DatabaseSettings database;
    try {
      database = new DatabaseSettings(url, password());
    } catch (IllegalArgumentException e) {
      throw Failure.usage("--history: " + e.getMessage());
    }
    if (typed && database.urlHasPassword()) {
      LOG.warn(
          "Other users of this host can read the password in --history: give it in {} or with"
              + " --history-password-file",
          PASSWORD_VARIABLE);
    }
    return database;
  }

  private String password() {
    if (passwordFile == null) {
      return Objects.requireNonNullElse(System.getenv(PASSWORD_VARIABLE), "");
    }
    try {
      // Editors add a line end, and some a byte order mark.
      return Files.readString(passwordFile).replaceAll("\\A\uFEFF|[\r\n]+\\z", "");
    } catch (IOException e) {
      throw Failure.unreadable(passwordFile);
    }
  }
}
