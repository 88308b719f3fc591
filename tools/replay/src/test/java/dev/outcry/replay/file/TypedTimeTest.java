package dev.outcry.replay.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.replay.rows.UnreadableInputException;
import java.time.Instant;
import java.time.ZonedDateTime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedTimeTest {
  /** In UTC it is still the day before. */
  private static final ZonedDateTime NOW =
      ZonedDateTime.parse("2027-01-14T00:30+01:00[Europe/Paris]");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2027-01-13T15:00:00Z",
        "2027-01-13T15:00:00.000000000Z",
        " 2027-01-13 16:00 ",
        "2027-01-13T16:00:00+01:00",
        "2027-01-13T10:00:00-05:00",
        "2027-01-13 10:00:00 -0500",
        "2027-01-13 15:00 UTC",
        "2027-01-13 20:30 GMT+5:30",
        "2027-01-13 10:00 America/New_York",
        "2027-01-13 10am america/new_york",
        "2027-01-13T10:00[America/New_York]",
        "2027-01-13T10:00-05:00[America/New_York]",
        "2027-01-13 10:00 EST",
        "2027-01-13 16:00 CET",
        "20270113T150000Z",
        "20270113160000",
        "13/01/2027 16:00",
        "1/13/27 4:00 PM",
        "13.01.2027 16:00",
        "13 January 2027 16:00",
        "Jan 13th, 2027 at 4pm",
        "Wed, 13 Jan 2027 15:00:00 GMT",
        "Wed Jan 13 15:00:00 UTC 2027",
        "Wed Jan 13 03:00:00 PM UTC 2027",
        "Wed Jan 13 10:00:00 2027 -0500",
        "1799852400",
        "@1799852400",
        "1799852400000",
        "1799852400000000000",
        "yesterday 16:00",
        "today 15:00 UTC",
        "510m",
        "510 minutes ago"
      })
  void readsAnInstant(String text) {
    Instant instant = Instant.parse("2027-01-13T15:00:00Z");
    assertThat(TypedTime.parse(text, NOW)).isEqualTo(new TypedTime.Span(instant, instant));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2027-01-02                 | 2027-01-01T23:00Z | 2027-01-02T23:00Z
          20270102                   | 2027-01-01T23:00Z | 2027-01-02T23:00Z
          Jan 2, 2027                | 2027-01-01T23:00Z | 2027-01-02T23:00Z
          2027-01-02Z                | 2027-01-02T00:00Z | 2027-01-03T00:00Z
          2027-01-02+09:00           | 2027-01-01T15:00Z | 2027-01-02T15:00Z
          2027-01-02 -05:00          | 2027-01-02T05:00Z | 2027-01-03T05:00Z
          2 Jan 2027 Asia/Tokyo      | 2027-01-01T15:00Z | 2027-01-02T15:00Z
          Today                      | 2027-01-13T23:00Z | 2027-01-14T23:00Z
          today UTC                  | 2027-01-13T00:00Z | 2027-01-14T00:00Z
          yesterday                  | 2027-01-12T23:00Z | 2027-01-13T23:00Z
          now                        | 2027-01-13T23:30Z | 2027-01-13T23:30Z
          0                          | 1970-01-01T00:00Z | 1970-01-01T00:00Z
          2027-02                    | 2027-01-31T23:00Z | 2027-02-28T23:00Z
          February 2028              | 2028-01-31T23:00Z | 2028-02-29T23:00Z
          2027                       | 2026-12-31T23:00Z | 2027-12-31T23:00Z
          this week                  | 2027-01-10T23:00Z | 2027-01-17T23:00Z
          last month                 | 2026-11-30T23:00Z | 2026-12-31T23:00Z
          last year                  | 2025-12-31T23:00Z | 2026-12-31T23:00Z
          2027-03-28                 | 2027-03-27T23:00Z | 2027-03-28T22:00Z
          2027-10-31                 | 2027-10-30T22:00Z | 2027-10-31T23:00Z
          2027-10-31 02:30+01:00     | 2027-10-31T01:30Z | 2027-10-31T01:30Z
          2018-11-04 America/Sao_Paulo | 2018-11-04T03:00Z | 2018-11-05T02:00Z
          """)
  void readsAWholePeriodInItsZone(String text, ZonedDateTime start, ZonedDateTime end) {
    assertThat(TypedTime.parse(text, NOW))
        .isEqualTo(new TypedTime.Span(start.toInstant(), end.toInstant()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          01/02/2027             | the day or the month may come first
          1-2-2027 10:00 UTC     | the day or the month may come first
          27-01-02               | the year may come first or last
          2027-01-02-05:00       | a time of day or an offset
          2027-03-28 02:30       | the clocks of Europe/Paris change then
          2027-10-31 02:30       | the clocks of Europe/Paris change then
          2027-01-02 10:00 IST   | is not a time
          2027-01-02 Mars/Tharsis | is not a time
          2027-01-02 10:00 +25   | is not a time
          2027-02-30             | is not a time
          2027-13                | is not a time
          0930                   | is not a time
          10:00                  | is not a time
          5ms                    | is not a time
          Jan 2                  | is not a time
          ''                     | is not a time
          """)
  void neverGuesses(String text, String message) {
    assertThatThrownBy(() -> TypedTime.parse(text, NOW))
        .isInstanceOf(UnreadableInputException.class)
        .hasMessageContainingAll(text, message);
  }
}
