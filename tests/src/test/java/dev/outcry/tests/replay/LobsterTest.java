package dev.outcry.tests.replay;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LobsterTest {
  static final String MESSAGES_NAME = "ABC_2019-01-02_34200000_57600000_message_1.csv";

  /** Order 5 is older than the file. The venue passes over order 11, and 12 keeps its place. */
  static final String MESSAGES =
      """
      34200.1,1,11,100,100000,1
      34200.2,1,12,100,100000,1
      34200.3,1,13,100,100000,1
      34200.4,2,12,40,100000,1
      34200.5,5,0,7,100050,1
      34200.5,4,5,30,100000,1
      34200.6,4,13,10,100000,1
      34200.7,3,11,100,100000,1
      34200.8,6,-1,500,100100,-1
      34200.900000000004,4,12,60,100000,1
      """;

  private static final String BOOK_NAME = MESSAGES_NAME.replace("message", "orderbook");
  private static final String TWO_ADDS = "34200,1,11,100,100000,1\n34201,1,12,5,100100,-1\n";
  private static final String TWO_BOOKS = "9999999999,0,100000,130\n100100,5,100000,130\n";

  @TempDir Path folder;

  @Test
  void countsAnExecutionOutOfTurnAsAMissAndCarriesOn() throws IOException {
    Path file = write(MESSAGES_NAME, MESSAGES);
    assertThat(replay(file).lines()).contains("executions matched: 2 of 3");
    assertThat(rows(file, "trades"))
        .containsExactly("ABC,10.00,30,5,9000000006,sell", "ABC,10.00,60,12,9000000010,sell");
    assertThat(rows(file, "book")).containsExactly("ABC,buy,10.00,13,90,90");
  }

  @Test
  void oneIncomingOrderMayListItsFillsInAnyOrder() throws IOException {
    String rows = "1,1,1,5,100,1\n1,1,2,6,100,1\n2,4,2,6,100,1\n%s,4,1,5,100,1\n";
    assertThat(replay(write("a", rows.formatted(2))).lines())
        .contains("executions matched: 2 of 2");
    assertThat(replay(write("b", rows.formatted(3))).lines())
        .contains("executions matched: 1 of 2");
  }

  @Test
  void takesOrdersThroughAHaltAndTradesNoneOfThem() throws IOException {
    Path file =
        write(
            MESSAGES_NAME,
            """
            36000,1,1,10,5001,-1
            36023,7,0,0,-1,-1
            36024,1,2,10,4999,1
            36323,7,0,0,0,-1
            36324,1,3,10,5002,1
            36700,3,1,10,5001,-1
            36723,7,0,0,1,-1
            36724,4,3,4,5002,1
            """);
    assertThat(rows(file, "rejects")).isEmpty();
    assertThat(rows(file, "trades")).containsExactly("ABC,0.5002,4,3,9000000008,sell");
    assertThat(rows(file, "book"))
        .containsExactly("ABC,buy,0.5002,3,6,6", "ABC,buy,0.4999,2,10,10");
  }

  @Test
  void findsTheBookFileBesideTheMessagesOrInAZip() throws IOException {
    Path zip = folder.resolve("download");
    try (var out = new ZipOutputStream(Files.newOutputStream(zip))) {
      for (var entry :
          Map.of(
                  "day/" + MESSAGES_NAME,
                  TWO_ADDS,
                  "day/" + BOOK_NAME,
                  TWO_BOOKS,
                  "__MACOSX/._" + MESSAGES_NAME,
                  "x")
              .entrySet()) {
        out.putNextEntry(new ZipEntry(entry.getKey()));
        out.write(entry.getValue().getBytes(UTF_8));
      }
    }
    try (var out = new GZIPOutputStream(Files.newOutputStream(folder.resolve(BOOK_NAME + ".gz")))) {
      out.write(TWO_BOOKS.getBytes(UTF_8));
    }
    for (Path file : List.of(zip, write(MESSAGES_NAME, TWO_ADDS))) {
      assertThat(rows(file, "book"))
          .containsExactly(
              "ABC,buy,10.00,anon-1,30,30", "ABC,buy,10.00,11,100,100", "ABC,sell,10.01,12,5,5");
    }
  }

  @Test
  void readsAFileThatASpreadsheetHasSaved() throws IOException {
    String saved =
        "Time;Type;Id;Size;Price;Side\n;;;;;\n"
            + MESSAGES.replace(",100,", ",1.00e+02,").replace(",", " ; ").replace('.', ',');
    Path file = Files.writeString(folder.resolve("x"), saved.replace("\n", "\r\n"), UTF_16);
    assertThat(rows(file, "book")).containsExactly("TEST,buy,10.00,13,90,90");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          9:30,1,1,1,100,1       | column 1 (time): expected seconds after midnight
          34200,8,1,1,100,1      | column 2 (type): expected a type from 1 to 7, found "8"
          34200,1,1.6E+7,1,100,1 | column 3 (order id)
          34200,1,1,1.000,100,1  | column 4 (size)
          34200,1,1,0,100,1      | column 4 (size)
          34200,1,1,1,585.33,1   | column 5 (price): expected dollars times 10000
          34200,7,0,0,2,-1       | column 5 (price): expected -1 (halt)
          34200,1,1,1,100,0      | column 6 (direction)
          34200,1,1,1,100        | column 6 (direction): expected 1 (buy) or -1 (sell), found nothing
          34200,1,1,1,100,1,1    | column 7
          """)
  void namesTheLineAndColumnOfABadRow(String row, String message) throws IOException {
    assertThat(replay(write("a", "\n" + row + "\n" + TWO_ADDS)).errorLine(2))
        .contains("line 2, " + message)
        .endsWith("Nothing was run.");
  }

  @Test
  void refusesABookFileThatIsDamagedOrOfAnotherLength() throws IOException {
    Path file = write(MESSAGES_NAME, TWO_ADDS);
    write(BOOK_NAME, TWO_BOOKS.replace(",5,", ",five,"));
    assertThat(replay(file).errorLine(2)).contains(BOOK_NAME + ": line 2, column 2 (ask size 1)");
    write(BOOK_NAME, TWO_BOOKS + TWO_BOOKS);
    assertThat(replay(file).errorLine(2)).contains("each of the 2 messages, found 4");
  }

  @Test
  void printsTheTradesThatNasdaqReported() throws IOException {
    Path file =
        ReferenceData.file("data/nasdaq/AAPL_2012-06-21_34200000_37800000_message_50.csv.gz");
    assertThat(replay(file, "--print", "trades").out())
        .isEqualTo(Files.readString(ReferenceData.file("data/nasdaq/aapl-trades.csv")));
  }

  static Run replay(Path file, String... flags) {
    return Run.outcry(
        Stream.concat(Stream.of("replay", "--format", "lobster", file), Stream.of(flags))
            .toArray());
  }

  private static List<String> rows(Path file, String what) {
    return replay(file, "--print", what).lines().stream().skip(1).toList();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
