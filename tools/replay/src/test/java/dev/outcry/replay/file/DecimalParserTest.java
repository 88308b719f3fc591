package dev.outcry.replay.file;

import static dev.outcry.replay.file.OrderFiles.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.replay.file.Dialect.DecimalMark;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecimalParserTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          , | 10.005                    | 10.005
          , | 1,000~103.5               | 1000~103.5
          , | 1,000~103,5               | 1.000~103.5
          , | 103,5~1.000               | 103.5~1000
          , | 1,234,567.5~12,34,567     | 1234567.5~1234567
          , | -0.5~−2~+3~.5~5.          | -0.5~-2~3~0.5~5
          , | 1.5E-3~1e3                | 0.0015~1000
          , | 99999999999999999999999.5 | 99999999999999999999999.5
          ; | 1.000~7~103,5             | 1000~7~103.5
          ; | 10.005~103.5              | 10.005~103.5
          ; | 0,125~1 000,5 €~1'000     | 0.125~1000.5~1000
          """)
  void readsExactly(char separator, String cells, String values) {
    assertThat(read(file(separator, cells)))
        .extracting(row -> row.quantity().toPlainString())
        .containsExactly(values.split("~"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          , | 5~1,000~7    | line 3, column quantity: "1,000" is ambiguous: the comma
          ; | 1,000        | line 2, column quantity: "1,000" is ambiguous: the comma
          ; | 1.000        | line 2, column quantity: "1.000" is ambiguous: the point
          , | 1.000~103,5  | line 3, column quantity: expected the same decimal mark as on line 2
          ; | 103,5~103.5  | line 3, column quantity: expected the same decimal mark as on line 2
          , | 1.2.3        | line 2, column quantity: expected a decimal number
          , | 1 0          | line 2, column quantity: expected a decimal number
          , | .            | line 2, column quantity: expected a decimal number
          , | NaN          | line 2, column quantity: expected a decimal number
          , | 1e999999999  | line 2, column quantity: expected a decimal number
          """)
  void neverGuesses(char separator, String cells, String message) {
    assertThatThrownBy(() -> read(file(separator, cells))).hasMessageStartingWith(message);
  }

  @Test
  void takesTheUsersWord() {
    Dialect stated = new Dialect(null, DecimalMark.POINT, null, ZoneOffset.UTC);
    assertThat(read(file(';', "1,000"), stated).get(0).quantity()).isEqualTo("1000");
  }

  private static String file(char separator, String cells) {
    return Arrays.stream(cells.split("~"))
        .map(cell -> "1|buy|\"" + cell + "\"\n")
        .collect(Collectors.joining("", "id|side|quantity\n", ""))
        .replace('|', separator);
  }
}
