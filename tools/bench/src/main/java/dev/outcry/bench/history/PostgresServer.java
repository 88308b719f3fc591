package dev.outcry.bench.history;

import com.google.common.base.Splitter;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.outcry.history.DatabaseSettings;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A PostgreSQL server of its own, on a free loopback port and a temporary folder, for benchmarks
 * and tests. It has the default settings, and asks for a password. It ends with the JVM at the
 * latest.
 */
public final class PostgresServer implements AutoCloseable {
  public static final String USER = "outcry";

  /** PostgreSQL refuses to run as root. */
  private static final boolean AS_NOBODY = "root".equals(System.getProperty("user.name"));

  private final Path programs;
  private final Path folder = Files.createTempDirectory("outcry-postgres");
  private final String password = UUID.randomUUID().toString();
  private final String host;
  private final int port;
  private int databases;

  /** Makes a new server with the programs in this folder, and starts it. */
  public PostgresServer(Path programs) throws IOException {
    this(programs, "127.0.0.1");
  }

  /** Listens on another of this machine's addresses, for the hosts of a test's own network. */
  public PostgresServer(Path programs, String host) throws IOException {
    this.programs = programs;
    this.host = host;
    try (var free = new ServerSocket(0, 1, InetAddress.getByName(host))) {
      port = free.getLocalPort();
    }
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    Path passwordFile = Files.writeString(folder.resolve("password"), password);
    if (AS_NOBODY) {
      var nobody =
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody");
      Files.setOwner(folder, nobody);
      Files.setOwner(passwordFile, nobody);
    }
    run(
        "initdb",
        "-U",
        USER,
        "--pwfile=password",
        "-A",
        "scram-sha-256",
        "-E",
        "UTF8",
        "--no-locale",
        "--no-sync");
    Files.writeString(folder.resolve("data/pg_hba.conf"), "host all all samenet scram-sha-256\n");
    start();
  }

  /** Looks for the server's programs on the PATH, and where Debian keeps them. */
  public static Optional<Path> findPrograms() throws IOException {
    List<Path> folders = new ArrayList<>();
    for (String each :
        Splitter.on(File.pathSeparator).split(System.getenv().getOrDefault("PATH", ""))) {
      folders.add(Path.of(each).toAbsolutePath());
    }
    Path debian = Path.of("/usr/lib/postgresql");
    if (Files.isDirectory(debian)) {
      try (Stream<Path> versions = Files.list(debian)) {
        versions
            .sorted(Comparator.reverseOrder())
            .forEach(each -> folders.add(each.resolve("bin")));
      }
    }
    return folders.stream()
        .filter(
            each ->
                Stream.of("initdb", "pg_ctl", "postgres")
                    .allMatch(name -> Files.isExecutable(each.resolve(name))))
        .findFirst();
  }

  /** Makes an empty database. */
  public synchronized DatabaseSettings newDatabase() throws SQLException {
    String name = "history" + ++databases;
    try (Connection connection = DriverManager.getConnection(url("postgres"), USER, password);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name);
    }
    return new DatabaseSettings(url(name), password);
  }

  private String url(String database) {
    return "jdbc:postgresql://%s:%s/%s?user=%s".formatted(host, port, database, USER);
  }

  /** Starts it again after {@link #crash}, and returns once it has recovered. */
  public synchronized void start() {
    String options = "-h " + host + " -p " + port + " -c unix_socket_directories=";
    run("pg_ctl", "start", "--wait", "--timeout=120", "--log=server.log", "-o", options);
  }

  /** Ends every process at once, with no checkpoint, so that the next start has to recover. */
  public synchronized void crash() {
    run("pg_ctl", "stop", "--wait", "--mode=immediate");
  }

  private void run(String program, String... arguments) {
    List<String> command = new ArrayList<>();
    if (AS_NOBODY) {
      command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "-D", "data"));
    command.addAll(List.of(arguments));
    try {
      Path output = Files.createTempFile(folder, program, ".log");
      var builder = new ProcessBuilder(command).directory(folder.toFile());
      builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
      Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(program + " failed: " + Files.readString(output));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() {
    if (Files.exists(folder.resolve("data/postmaster.pid"))) {
      crash();
    }
    try {
      if (Files.exists(folder)) {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
