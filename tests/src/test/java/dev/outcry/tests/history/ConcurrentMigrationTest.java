package dev.outcry.tests.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.history.Database;
import dev.outcry.history.DatabaseSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.io.TempDir;

/** Recorders that start together race to make the schema, so each run tries another order. */
class ConcurrentMigrationTest {
  private static final int RECORDERS = 4;

  @RepeatedTest(12)
  void everyRecorderGetsTheSchemaAndEachMigrationRunsOnce(@TempDir Path folder) {
    DatabaseSettings empty = TestDatabase.POSTGRESQL.create(folder);
    List<CompletableFuture<List<String>>> starts =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> migrate(empty), task -> new Thread(task).start()))
            .limit(RECORDERS)
            .toList();

    assertThat(starts.stream().map(CompletableFuture::join))
        .allSatisfy(versions -> assertThat(versions).contains("1").doesNotHaveDuplicates());
  }

  private static List<String> migrate(DatabaseSettings settings) {
    try (Database database = Database.forWriting(settings)) {
      database.migrate();
      return database.inTransaction(
          db -> db.select("SELECT version FROM schema_history").mapTo(String.class).list());
    }
  }
}
