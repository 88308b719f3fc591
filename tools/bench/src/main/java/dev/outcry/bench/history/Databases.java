package dev.outcry.bench.history;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.outcry.cli.Failure;
import dev.outcry.history.Database;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.SqlDialect;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Empty databases of the kinds that a benchmark was asked for, which are removed afterwards. */
public final class Databases implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("outcry-history");
  private @Nullable PostgresServer postgres;
  private int files;

  /** The flag that chooses the kinds. */
  public static final class Choice {
    @Option(
        names = "--databases",
        paramLabel = "KIND",
        split = ",",
        description = "SQLITE, POSTGRESQL or both, which is the default.")
    public List<SqlDialect> kinds = List.of(SqlDialect.SQLITE, SqlDialect.POSTGRESQL);
  }

  /** Fails at once if PostgreSQL is wanted and is not installed. */
  public Databases(Choice choice) throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    if (choice.kinds.contains(SqlDialect.POSTGRESQL)) {
      String missing = "PostgreSQL's server is not installed: give --databases SQLITE";
      postgres =
          new PostgresServer(
              PostgresServer.findPrograms().orElseThrow(() -> Failure.failed(missing)));
    }
  }

  public DatabaseSettings create(SqlDialect kind) throws SQLException {
    return kind == SqlDialect.SQLITE
        ? DatabaseSettings.sqlite(folder.resolve(++files + ".db"))
        : Objects.requireNonNull(postgres).newDatabase();
  }

  /** Returns the size of a database's tables and indexes. */
  public static long bytes(Database database) {
    String sql =
        database.dialect() == SqlDialect.SQLITE
            ? "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()"
            : "SELECT pg_database_size(current_database())";
    return database.inTransaction(db -> db.select(sql).mapTo(long.class).one());
  }

  @Override
  public synchronized void close() {
    if (postgres != null) {
      postgres.close();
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
