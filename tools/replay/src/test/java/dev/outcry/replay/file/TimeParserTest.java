package dev.outcry.replay.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.replay.file.Dialect.DateOrder;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeParserTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-02T15:04:00Z",
        "2026-03-02 15:04",
        "2026-03-02t16:04:00.000+01:00",
        "2026-03-02T16:04+01:00[Europe/Paris]",
        "2026-03-02 10:04:00 -0500",
        "2026-03-02 20:34 GMT+5:30",
        "2026/3/2 15:04:00 UTC",
        "20260302T150400Z",
        "20260302-15:04:00",
        "02.03.2026 15:04",
        "2 March 2026 15:04",
        "02-Mar-26 15:04",
        "Mar 2, 2026, 3:04\u202fPM",
        "Mon, 02 Mar 2026 15:04:00 GMT",
        "1772463840",
        "1772463840000",
        "1772463840.0",
        "02/03/2026 15:04~13/03/2026",
        "3/2/26 3:04 pm~3/13/26"
      })
  void readsTheUsualSpellings(String cells) {
    assertThat(first(cells, Dialect.DETECT)).isEqualTo("2026-03-02T15:04:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-02T00:00:00.123456789Z, 2026-03-02T00:00:00.123456789Z",
    "2026-03-02, 2026-03-02T00:00:00Z",
    "3/3/2026 12:30 AM, 2026-03-03T00:30:00Z"
  })
  void readsTheEdgesOfADay(String cell, String instant) {
    assertThat(first(cell, Dialect.DETECT)).isEqualTo(instant);
  }

  @ParameterizedTest
  @CsvSource({
    "02/03/2026, is ambiguous: the day or the month",
    "13/03/2026~03/14/2026, the same order of day and month as on line 2",
    "2026-02-30, expected a time",
    "2026-03-02 10:00 EST, expected a time",
    "10:00:00, expected a time",
    "46083.5, expected a time",
    "1969-12-31, expected a time",
    "9999-12-31, expected a time"
  })
  void neverGuesses(String cells, String message) {
    assertThatThrownBy(() -> first(cells, Dialect.DETECT))
        .hasMessageContainingAll("column time", message);
  }

  @Test
  void takesTheUsersOrderAndZone() {
    Dialect newYork = new Dialect(null, null, DateOrder.MDY, ZoneId.of("America/New_York"));
    assertThat(first("03/02/2026 10:00", newYork)).isEqualTo("2026-03-02T15:00:00Z");
    assertThatThrownBy(() -> first("2026-11-01 01:30", newYork))
        .hasMessageContaining("add an offset");
  }

  private static Instant first(String cells, Dialect dialect) {
    String file = "action;time\nopen;" + cells.replace("~", "\nopen;");
    return Instant.EPOCH.plusNanos(OrderFiles.read(file, dialect).get(0).timeNs());
  }
}
