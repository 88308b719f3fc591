package dev.outcry.tests.deploy;

import dev.outcry.bench.history.PostgresServer;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.tests.deploy.ComposeFile.Service;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** Does what the postgres image does with a service's entry point and environment. */
final class ImagePostgres {
  private ImagePostgres() {}

  /**
   * Runs the entry point up to where it calls the image's own script, and returns the password that
   * this script would read.
   */
  static String password(Service service, Programs programs, Path scratch) throws IOException {
    Path script = scratch.resolve("docker-entrypoint.sh");
    Files.writeString(script, "#!/bin/sh\ncat \"$POSTGRES_PASSWORD_FILE\"\n");
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    Map<String, String> variables = service.environment();
    Files.createDirectories(Path.of(variables.get("POSTGRES_PASSWORD_FILE")).getParent());
    variables.put("PATH", scratch + File.pathSeparator + System.getenv("PATH"));
    return programs.start(variables, service.entrypoint()).awaitExit().lines().get(0);
  }

  /** Makes the service's user and database on a running server, and returns that server's port. */
  static int setUp(PostgresServer server, Service service, String password) throws SQLException {
    String user = service.environment().get("POSTGRES_USER");
    DatabaseSettings other = server.newDatabase();
    try (Connection connection = DriverManager.getConnection(other.url(), null, other.password());
        Statement sql = connection.createStatement()) {
      sql.execute("CREATE DATABASE " + service.environment().get("POSTGRES_DB"));
      sql.execute("ALTER ROLE %s PASSWORD '%s'".formatted(user, password));
    }
    return URI.create(other.url().substring("jdbc:".length())).getPort();
  }
}
