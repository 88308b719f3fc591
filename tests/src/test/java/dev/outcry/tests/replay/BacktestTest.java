package dev.outcry.tests.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Parameters;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.replay.strategy.Trader;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.Aggressor;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The manual's example is small enough to check on paper, and these tests run it. */
class BacktestTest {
  static final String TWAP = "--strategy twap --param quantity=20 --param slices=1 ";

  @TempDir Path folder;

  /** Notes what it hears, and when. */
  public static final class Listener implements Strategy {
    static final List<String> HEARD = new ArrayList<>();

    @Override
    public void onTrade(Trader trader, BigDecimal price, BigDecimal quantity, Aggressor aggressor) {
      HEARD.add(trader.now() + " traded " + quantity);
    }

    @Override
    public void onBook(Trader trader) {
      HEARD.add(trader.now() + " bid " + trader.bids(1).get(0).quantity());
    }
  }

  /** Bids, and then misbehaves as told. */
  public static final class Unruly implements Strategy {
    private final String how;

    public Unruly(Parameters parameters) {
      how = parameters.text("how", "");
    }

    @Override
    public void onStart(Trader trader) {
      trader.buy(BigDecimal.ONE, how.equals("reject") ? BigDecimal.ZERO : BigDecimal.TEN);
      trader.wakeAfter(Duration.ofMillis(1));
    }

    @Override
    public void onTimer(Trader trader) {
      if (how.equals("throw")) {
        throw new IllegalStateException("boom");
      }
    }

    @Override
    public void onReject(Trader trader, long orderId, RejectReason reason) {
      trader.market(Side.SIDE_SELL, BigDecimal.ONE);
    }
  }

  /** Bids with all its money, and notes what it has. */
  public static final class AllIn implements Strategy {
    static final List<String> SEEN = new ArrayList<>();

    @Override
    public void onStart(Trader trader) {
      BigDecimal price = new BigDecimal(100);
      trader.buy(trader.quoteBalance().orElseThrow().free().divideToIntegralValue(price), price);
      note(trader);
    }

    @Override
    public void onFill(Trader trader, Fill fill) {
      note(trader);
    }

    private static void note(Trader trader) {
      Trader.Funds quote = trader.quoteBalance().orElseThrow();
      SEEN.add(
          "%s, %s + %s"
              .formatted(trader.baseBalance().orElseThrow().free(), quote.free(), quote.held()));
    }
  }

  @Test
  void reportsTheBalancesInTheManual() throws IOException {
    String section = page().substring(page().indexOf("## Give the strategy money"));
    String flags = block(section, "sh").replace("\\\n", "").replaceAll(".*venue.yaml", "");
    assertThat(funded(manual("csv"), flags).out()).endsWith(block(section, "text"));
  }

  @Test
  void aStrategySeesItsBalancesAsTheyReachIt() throws IOException {
    AllIn.SEEN.clear();
    String flags = "--balance USD=3050 --maker-fee-ppm 0 --print balances --strategy ";
    assertThat(funded(manual("csv"), flags + AllIn.class.getName()).lines().stream().skip(1))
        .containsExactly("outcry:strategy,ACME,28,0", "outcry:strategy,USD,49.94,200.06");
    assertThat(AllIn.SEEN).containsExactly("0, 3050 + 0", "28, 49.94 + 200.06");
  }

  @Test
  void aStrategyCannotSpendWhatItLacks() throws IOException {
    Run run = funded(manual("csv"), TWAP + "--param every=10s");
    assertThat(run.status()).isOne();
    assertThat(run.err())
        .contains("had no money; give it some with --balance", "insufficient_funds");
  }

  @Test
  void anInputWithMovementsPaysForItsOwnOrders() throws IOException {
    String file =
        """
        time,action,account,id,side,price,quantity,asset,amount
        2026-03-02T10:00:00Z,deposit,al,1,,,,ACME,5
        2026-03-02T10:00:00Z,new,al,1,sell,101,5
        2026-03-02T10:00:00Z,new,bo,1,sell,101,5
        2026-03-02T10:01:00Z,new,al,2,sell,102,1
        """;
    Run run = funded(file, TWAP + "--param every=1s --balance USD=5000");
    assertThat(run.err()).contains("2 insufficient_funds (first on line 4)", "bought 5 of 20");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --balance EUR=1       | --balance: EUR is not an asset
          --balance USD=0.001   | --balance: USD must be from 0 to 10^19, with at most 2 decimals
          --balance USD=-1      | --balance: USD must be from 0
          --balance USD=1,000   | --balance: '1,000' is not a plain decimal
          --maker-fee-ppm -301  | ACME: a trade would cost the venue money
          """)
  void namesAMistakeWithMoney(String flags, String message) throws IOException {
    assertThat(funded(manual("csv"), TWAP + flags).errorLine(2)).contains(message);
  }

  @Test
  void reportsTheFiguresInTheManual() throws IOException {
    String flags = manual("sh").replace("\\\n", "").replace("./outcry backtest market.csv", "");
    Run run = backtest(manual("csv"), flags);
    assertThat(run.err()).isEmpty();
    assertThat(run.out().replace(folder + File.separator, "")).isEqualTo(manual("text"));
  }

  @ParameterizedTest
  @CsvSource({"0,18", "749ms,18", "750ms,8", "1499ms,8"})
  void latencyDecidesThePlaceInTheQueue(String latency, int filled) throws IOException {
    assertThat(backtest(manual("csv"), TWAP + "--print fills --latency " + latency).lines())
        .endsWith("2026-03-02T10:00:05Z,1,buy,99.00," + filled + ",maker,0,100.00")
        .hasSize(2);
  }

  @Test
  void aStrategyThatCannotFinishFailsAfterItsReport() throws IOException {
    Run run = backtest(manual("csv"), "--strategy twap --param quantity=90 --param every=1s");
    String what = "bought 25 of 90: the run ended before the rest could trade";
    assertThat(run.errorLine(1)).isEqualTo("outcry: the strategy did not finish: " + what);
    assertThat(run.out()).contains("outcome   not finished: " + what, "net profit");
  }

  @Test
  void aFileThatEndsBeforeTheStrategysTimeIsUpGetsANote() throws IOException {
    assertThat(backtest(manual("csv"), TWAP + "--print fills").errorLine(0))
        .endsWith("did not finish: bought 18 of 20: the run ended in slice 1 of 1");
  }

  @Test
  void aStrategyHearsOfNothingBeforeItsLatencyHasPassed() throws IOException {
    Listener.HEARD.clear();
    backtest(manual("csv"), "--latency 2s --strategy " + Listener.class.getName()).lines();
    assertThat(Listener.HEARD.stream().map(line -> line.replace("2026-03-02T10:00:", "")))
        .containsExactly(
            "02Z bid 10",
            "03.500Z bid 20",
            "05Z bid 30",
            "07Z traded 10",
            "07Z traded 10",
            "07Z traded 8",
            "07Z bid 2");
  }

  @Test
  void runsTheManualsStrategyFromItsSourceAndFromAFolder() throws IOException {
    Path source = Files.writeString(folder.resolve("Dip.java"), manual("java"));
    String flags = " --param below=99.50 --strategy ";
    String report = backtest(manual("csv"), flags + source).out();
    assertThat(report).containsPattern("realized +0.01\n").containsPattern("position +9\n");

    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isZero();
    assertThat(backtest(manual("csv"), flags + "Dip --class-path " + folder).out())
        .isEqualTo(report);

    Files.writeString(source, manual("java").replace("trader.buy", "trader.bye"));
    assertThat(backtest(manual("csv"), flags + source).errorLine(2))
        .contains("Dip.java:14: cannot find symbol");
  }

  @Test
  void joinsTheQueuesOfLobsterDataOnNewYorksClock() throws IOException {
    Path file = Files.writeString(folder.resolve(LobsterTest.MESSAGES_NAME), LobsterTest.MESSAGES);
    assertThat(backtest(file, TWAP + "--format lobster --print fills").lines())
        .endsWith("2019-01-02T14:30:00.900Z,1,buy,10.00,20,maker,0,");
  }

  @Test
  void aRejectedOrderReachesTheStrategyAndTheReport() throws IOException {
    assertThat(unruly("reject").out())
        .containsPattern("rejected: price_out_of_range +1\n")
        .containsPattern("position +-1\n")
        .containsPattern("slippage against arrival +1.00\n");
  }

  @Test
  void rejectionsAreCountedBesidePrintedFills() throws IOException {
    String file = manual("csv") + "2026-03-02T10:00:21Z,b5,buy,99.001,1,\n";
    String flags = "--print fills --param how=reject --strategy " + Unruly.class.getName();
    assertThat(backtest(file, flags).err().lines())
        .containsExactly(
            "note: the strategy's orders rejected for price_out_of_range: 1",
            "note: 1 row was rejected: 1 price_off_tick (first on line 9)");
  }

  @Test
  void saysWhenAndWhereAStrategyThrew() throws IOException {
    assertThat(unruly("throw").errorLine(1))
        .contains("in onTimer at 2026-03-02T10:00:00.002Z", "boom (BacktestTest.java:");
  }

  @Test
  void thePageKeepsUsersTextAsTextAndStaysSmall() throws IOException {
    StringBuilder rows = new StringBuilder("id,side,price,quantity\n");
    for (int id = 0; id < 6_000; id++) {
      rows.append(id).append(id % 2 == 0 ? ",buy,10,1\n" : ",sell,10,1\n");
    }
    Path page = folder.resolve("report.html");
    String flags = " --param how=<script>&\033 --html " + page;
    Run run = backtest(rows.toString(), "--strategy " + Unruly.class.getName() + flags);
    assertThat(run.out()).contains("to 2026-01-01T00:00:05.999Z").doesNotContain("\033");
    String html = Files.readString(page);
    assertThat(html).contains("how=&lt;script&gt;&amp;").doesNotContain("<script", "NaN");
    assertThat(Pattern.compile("V\\d").matcher(html).results().count()).isBetween(2_000L, 5_000L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nothing                  | there is no strategy "nothing"
          java.lang.String         | does not implement
          twap --param qty=5       | no parameter "qty"; it has side, quantity, slices, every
          twap --param every=5     | parameter every: expected a span
          twap --latency 0.5ns     | --latency: expected a span
          twap --latency 1h        | the strategy never started
          twap --taker-fee-ppm 1000001 | --taker-fee-ppm must be
          twap --html no/such/page | is not a file in a folder that exists
          """)
  void namesAMistake(String flags, String message) throws IOException {
    assertThat(backtest(manual("csv"), "--strategy " + flags).errorLine(2)).contains(message);
  }

  private Run unruly(String how) throws IOException {
    return backtest(manual("csv"), "--strategy " + Unruly.class.getName() + " --param how=" + how);
  }

  private Run funded(String rows, String flags) throws IOException {
    Path instruments = Files.writeString(folder.resolve("venue.yaml"), manual("yaml"));
    String symbol = flags.contains("--symbol") ? " " : " --symbol ACME ";
    return backtest(rows, "--instruments " + instruments + symbol + flags);
  }

  private Run backtest(String rows, String flags) throws IOException {
    return backtest(Files.writeString(folder.resolve("market.csv"), rows), flags);
  }

  static Run backtest(Path file, String flags) {
    return Run.outcry(
        Stream.concat(Stream.of("backtest", file), Stream.of(flags.strip().split(" +"))).toArray());
  }

  /** The first block of code in this language. */
  private static String manual(String language) throws IOException {
    return block(page(), language);
  }

  private static String page() throws IOException {
    return Files.readString(Path.of(System.getProperty("outcry.root"), "docs/guides/backtest.md"));
  }

  private static String block(String page, String language) {
    int start = page.indexOf("```" + language + "\n") + language.length() + 4;
    return page.substring(start, page.indexOf("```", start));
  }
}
