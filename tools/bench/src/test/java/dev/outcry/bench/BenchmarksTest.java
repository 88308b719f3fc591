package dev.outcry.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ObjectArrays;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The benchmarks at toy sizes: what they print, never how long they take. */
class BenchmarksTest {
  private static final String HEADER = "action,id,side,type,price,quantity,tif\n";
  private static final String RATIO = "\\Rratio=\\d+\\.\\d\\d\\R$";

  @TempDir Path folder;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void theThreeBooksAgreeOnEveryKindOfRow() throws IOException {
    int status =
        book(
            """
        new,1,sell,,10,5,
        new,two,sell,,10.25,5,
        new,3,sell,,11,9,
        new,3,sell,,9,1,
        new,4,buy,,10,2,ioc
        amend,1,,,,4,
        amend,1,,,10.5,,
        amend,1,,,,3,
        reduce,3,,,,2,
        replace,two,,,10.75,,
        replace,99,buy,,20,1,
        cancel,99,,,,,
        new,5,buy,market,,20,
        """);

    assertThat(status).as(err.toString()).isZero();
    assertThat(out.toString()).containsPattern("orders.csv +12 +4 ").containsPattern(RATIO);
    assertThat(err.toString()).contains("1 invalid");
  }

  @Test
  void anOrderThatThePeersLackIsRefusedWithItsLine() throws IOException {
    assertThat(book("new,1,sell,,10,5,\nnew,2,buy,,10,5,fok\n")).isEqualTo(2);
    assertThat(err.toString()).hasLineCount(1).contains("line 3: expected a plain GTC or IOC");
  }

  @Test
  void anEmptyOrMissingFileIsRefused() throws IOException {
    assertThat(book("")).isEqualTo(2);
    assertThat(run("book", folder.resolve("absent.csv").toString())).isEqualTo(2);
    assertThat(err.toString()).hasLineCount(2).contains("no command to run", "no such file");
  }

  @Test
  void everyScalingCaseDoesTheWorkThatItClaims() {
    assertThat(run("scaling", "--orders=1000", "--rounds=1", "--warm-up=0"))
        .as(err.toString())
        .isZero();
    assertThat(out.toString()).contains("cascade of stops").containsPattern(RATIO);
  }

  @Test
  void theWholePathCarriesEveryCommandAtEachRate() {
    Path plot = folder.resolve("plot.svg");
    assertThat(runBriefly("throughput", "--commands=20000")).as(err.toString()).isZero();
    assertThat(runBriefly("latency", "--millis=20", "--plot=" + plot)).as(err.toString()).isZero();
    assertThat(out.toString())
        .contains("one request a message", "one bare Kafka hop")
        .containsPattern(RATIO);
    assertThat(plot).content().contains("<polyline");
  }

  @Test
  void quotesWaitForTheirMoneyToSpreadAndNoneIsRefused() {
    assertThat(runBriefly("money", "--commands=1000", "--accounts=3")).as(err.toString()).isZero();
    assertThat(out.toString())
        .contains("8 symbols on 8 partitions")
        .containsPattern("trades +[1-9]")
        .containsPattern("orders that waited for a move +[1-9]")
        .containsPattern("orders refused for money +0 +0\\R")
        .containsPattern(RATIO);
  }

  @Test
  void onlyTheAccountWithNoMoneyIsRefused() {
    assertThat(runBriefly("unfunded", "--millis=20", "--partitions=2")).as(err.toString()).isZero();
    assertThat(out.toString()).contains("an account with no money").containsPattern(RATIO);
  }

  @Test
  void balancesAndMovementIdsAreWeighedApart() {
    assertThat(run("balances", "--accounts=100000")).as(err.toString()).isZero();
    assertThat(out.toString())
        .containsPattern("account's name +[1-9]")
        .containsPattern("a movement's id +[1-9]")
        .containsPattern(RATIO);
  }

  @Test
  void aRecorderProcessGetsEachFillOnce() {
    String size = "--commands=2000 --rate=1000 --seconds=1 --accounts=3";
    assertThat(run(("history --databases=SQLITE " + size).split(" "))).as(err.toString()).isZero();
    assertThat(out.toString()).containsPattern("SQLITE +[1-9]").containsPattern(RATIO);
  }

  @Test
  void everyPageOfFillsIsFull() {
    String size = "--fills=2000 --page-size=2 --rounds=1 --warm-up=0";
    assertThat(run(("history-pages --databases=SQLITE " + size).split(" ")))
        .as(err.toString())
        .isZero();
    assertThat(out.toString()).contains("20,000 fills").containsPattern(RATIO);
  }

  private int runBriefly(String... arguments) {
    String[] brief = {"--rounds=1", "--warm-up=0", "--warm-seconds=0"};
    return run(ObjectArrays.concat(arguments, brief, String.class));
  }

  private int book(String rows) throws IOException {
    Path file = Files.writeString(folder.resolve("orders.csv"), HEADER + rows);
    return run("book", "--rounds=1", "--warm-up=0", file.toString());
  }

  private int run(String... arguments) {
    return Benchmarks.commandLine()
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(arguments);
  }
}
