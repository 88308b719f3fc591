package dev.outcry.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseSettingsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "postgres://me:secret@127.0.0.1/db",
        "jdbc:postgresql://me:secret@127.0.0.1/db",
        "jdbc:postgresql://127.0.0.1/db;password=secret",
        "jdbc:postgresql://127.0.0.1/db?password=secret%",
        "jdbc:postgresql://127.0.0.1:port/db?password=secret",
        "jdbc:mysql://127.0.0.1/db?password=secret",
        "jdbc:sqlite:",
        "jdbc:sqlite::memory:"
      })
  void aBadUrlIsRefusedWithoutRepeatingItsPassword(String url) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new DatabaseSettings(url, ""))
        .withMessageContaining("?user=NAME")
        .withMessageNotContaining("secret");
  }

  @Test
  void itsTextHasNoPassword() {
    var settings = new DatabaseSettings("jdbc:postgresql://127.0.0.1/db?password=one", "two");
    assertThat(settings).hasToString("jdbc:postgresql://127.0.0.1/db");
  }

  @Test
  void aFileCanHaveAnyName(@TempDir Path folder) {
    Path file = folder.resolve("a b?mode=ro%20#.db");
    try (Database database = Database.forWriting(DatabaseSettings.sqlite(file))) {
      database.migrate();
    }
    assertThat(file).isNotEmptyFile();
  }

  @Test
  void aFileThatCannotBeADatabaseIsARefusal(@TempDir Path folder) throws IOException {
    Path text = Files.writeString(folder.resolve("text"), "words ".repeat(200));
    for (Path file : List.of(text, folder.resolve("missing/history.db"))) {
      try (Database database = Database.forWriting(DatabaseSettings.sqlite(file))) {
        assertThatThrownBy(database::migrate)
            .isInstanceOfSatisfying(
                HistoryException.class,
                e -> assertThat(e.kind()).isEqualTo(HistoryException.Kind.REFUSED));
      }
    }
    assertThat(text).hasContent("words ".repeat(200));
  }
}
