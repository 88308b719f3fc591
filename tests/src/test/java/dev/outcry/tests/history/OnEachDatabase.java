package dev.outcry.tests.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.outcry.history.DatabaseSettings;
import dev.outcry.v1.HistoryQuery;
import io.grpc.Status;
import java.nio.file.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test of a subclass on a new SQLite database, and again on a new PostgreSQL one. */
@ParameterizedClass
@EnumSource(TestDatabase.class)
abstract class OnEachDatabase {
  @Parameter TestDatabase kind;
  @TempDir Path folder;
  DatabaseSettings database;
  ScriptedLog log;

  @BeforeEach
  void open() {
    database = kind.create(folder);
    log = new ScriptedLog(database);
  }

  @AfterEach
  void close() {
    if (log != null) {
      log.close();
    }
  }

  static HistoryQuery.Builder pagesOf(int size) {
    return HistoryQuery.newBuilder().setPageSize(size);
  }

  static void assertFails(Status.Code code, String message, ThrowingCallable call) {
    Status status = Status.fromThrowable(catchThrowable(call));
    assertThat(status.getCode()).as(status.toString()).isEqualTo(code);
    assertThat(status.getDescription()).contains(message);
  }
}
