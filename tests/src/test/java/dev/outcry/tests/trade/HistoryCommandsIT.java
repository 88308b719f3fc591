package dev.outcry.tests.trade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.HistoryList;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Units;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import dev.outcry.v1.FillRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The tests only read what ann and bob did in X. One that trades uses the symbol Y. */
@Timeout(180)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HistoryCommandsIT extends CommandRunner {
  HistoryCommandsIT() {
    super("X", "Y", "GOLD", "USD", "ann", "bob", "cat");
  }

  @BeforeAll
  void trade() {
    """
    list-asset USD --scale 2
    list-asset GOLD --scale 0
    list X --base GOLD --quote USD --maker-fee-ppm -150 --taker-fee-ppm 2000
    deposit ann USD 1000.50 --id =1+1
    deposit bob GOLD 10 --id in
    sell X 10 --price 100 --account bob --id 1
    buy X 4 --price 99 --account ann --id 7
    amend X 7 --price 101 --account ann
    buy X 2 --market --account ann --id 8
    buy X 1 --price 50 --account ann --id 7
    cancel X 7 --account ann
    buy X 1 --price 40 --account ann --id 9
    transfer ann USD 40 --to bob --id gift
    withdraw bob USD 100 --pending --id a
    withdraw bob USD 200 --pending --id b
    withdraw bob USD 300 --pending --id c
    confirm USD --id a
    void USD --id b
    """
        .lines()
        .forEach(this::lines);
    run("cancel X 7 --account ann").errorLine(1);
    run("buy X 99 --price 100 --account ann --id 10").errorLine(1);
  }

  @Test
  void ordersAreListedWithWhatBecameOfThem() {
    assertThat(csv("history orders --account ann", "order_id,price,filled,state,reason"))
        .containsExactly(
            "7,101.00,4,filled,",
            "8,,2,filled,",
            "7,50.00,0,cancelled,",
            "9,40.00,0,live,",
            "10,100.00,0,rejected,insufficient_funds");
    assertThat(csv("history orders --all-accounts --symbol X --limit 2", "account"))
        .containsExactly("bob", "ann");
  }

  @Test
  void anOrderHasItsWholeLifeEvenIfItsIdWasUsedAgain() {
    assertThat(lines("history order X 7 --account ann"))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("order 7: buy 1 X at 50.00 (gtc), sequence "),
            line -> assertThat(line).isEqualTo("cancelled: 0 filled, 0 open"),
            line -> assertThat(line).isEmpty(),
            line -> assertThat(line).startsWith("TIME EVENT"),
            line -> assertThat(line).endsWith("Z accepted buy 50.00 1 0 1 gtc"),
            line -> assertThat(line).endsWith("Z ended buy 50.00 1 0 0 cancelled"),
            line -> assertThat(line).endsWith("Z rejected cancel: unknown_order"));
    String first = csv("history orders --account ann --order-id 7", "sequence").get(0);
    assertThat(csv("history order X 7 --account ann --sequence " + first, "event,price,fee"))
        .containsExactly("accepted,99.00,", "changed,101.00,", "fill,100.00,0.80", "ended,101.00,");
    assertThat(run("history order X 77 --account ann").errorLine(1)).contains("77");
  }

  @Test
  void fillsTradesAndCandlesAgree() {
    assertThat(
            csv("history fills --account ann", "symbol,trade_id,order_id,side,price,quantity,fee"))
        .containsExactly("X,1,7,buy,100.00,4,0.80", "X,2,8,buy,100.00,2,0.40");
    assertThat(
            csv("history fills --account bob --newest-first --limit 1", "trade_id,liquidity,fee"))
        .containsExactly("2,maker,-0.03");
    assertThat(csv("history trades X --from-id 2", "trade_id,price,quantity,aggressor"))
        .containsExactly("2,100.00,2,buy");
    assertThat(csv("history candles X --interval 1mo --newest-first --limit 1", "start,close"))
        .containsExactly(
            csv("history trades X", "time").get(1).substring(0, 8)
                + "01T00:00:00.000000000Z,100.00");
    assertThat(lines("history fills --account ann --to 2020"))
        .containsExactly("found no fills of account ann");
  }

  @Test
  void aRangeHasItsStartButNotItsEndUnlessThatIsAWholeDay() {
    String fills = "history fills --account ann --time-zone Asia/Tokyo";
    String second = csv(fills, "time").get(1);
    assertThat(second).endsWith("+09:00");
    assertThat(csv(fills + " --from " + second, "trade_id")).containsExactly("2");
    assertThat(csv(fills + " --to " + second.replace("+09:00", ""), "trade_id"))
        .containsExactly("1");
    assertThat(csv(fills + " --to " + second.substring(0, 10), "trade_id"))
        .containsExactly("1", "2");
  }

  @Test
  void ledgersAndStatementsAddUpToTheBalances() {
    for (String account : List.of("ann", "bob", "_fees")) {
      for (String asset : List.of("GOLD", "USD")) {
        BigDecimal owned =
            sum(
                csv("balances --account " + account, "asset,free,held").stream()
                    .filter(row -> row.startsWith(asset + ","))
                    .flatMap(row -> Arrays.stream(row.split(",", -1)).skip(1))
                    .toList());
        String only = account + " --asset " + asset;
        assertThat(sum(csv("history ledger --account " + only, "amount")))
            .isEqualByComparingTo(owned);
        assertThat(sum(csv("statement " + only, "total"))).isEqualByComparingTo(owned);
        assertThat(csv("statement " + only, "kind,balance"))
            .endsWith("closing," + owned.stripTrailingZeros().toPlainString());
      }
    }
    assertThat(csv("statement _fees --asset USD", "balance")).endsWith("1.11");
  }

  @Test
  void aStatementOpensWithWhatTheOneBeforeItClosedWith() {
    String cut = csv("history fills --account ann", "time").get(1);
    assertThat(csv("statement ann --to " + cut, "asset,kind,balance,movement_id"))
        .contains("GOLD,closing,4,", "USD,deposit,1000.5,'=1+1", "USD,closing,599.7,");
    assertThat(csv("statement ann --from " + cut, "asset,kind,balance"))
        .contains("GOLD,opening,4", "GOLD,closing,6", "USD,opening,599.7", "USD,closing,359.3");
    assertThat(lines("statement ann --time-zone europe/paris").get(1))
        .endsWith("in the time zone Europe/Paris");
  }

  @Test
  void everyPageIsPrinted(@TempDir Path folder) throws IOException {
    String rows =
        "action,account,side,price,quantity,id\n"
            + IntStream.range(0, 1100)
                .mapToObj(i -> "new,%1$s,buy,1,1,1\nnew,%1$s,sell,1,1,2\n".formatted(name("cat")))
                .collect(Collectors.joining());
    Path file = Files.writeString(folder.resolve("orders.csv"), rows);
    lines("replay " + file + " --symbol Y --server " + SharedExchange.get().grpc());

    assertThat(csv("history trades Y", "trade_id"))
        .isEqualTo(IntStream.rangeClosed(1, 1100).mapToObj(String::valueOf).toList());
    assertThat(csv("history fills --account cat", "fee")).hasSize(2200).containsOnly("0");
    assertThat(lines("history orders --account cat --limit 1500")).hasSize(1 + 1500);
  }

  @Test
  void statusShowsTheRecorderOfEachPartition() {
    await()
        .atMost(Endpoints.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(lines("status"))
                    .contains("recorder partition lag fault")
                    .filteredOn(line -> line.matches("\\S+/\\d+ \\d \\d+"))
                    .hasSize(8));
  }

  @Test
  void theGuidesExampleRuns() throws IOException {
    String account = name("ann");
    var printed = new StringWriter();
    var out = new PrintWriter(printed);
    try (OutcryClient client = OutcryClient.connect(SharedExchange.get().grpc())) {
      HistoryRange range = HistoryRange.ALL.from(Instant.now().minus(Duration.ofDays(7)));
      HistoryList<FillRecord> fills = client.history().fills(account, "", range);
      if (fills.coverage().getBeginsNs() != 0) {
        out.println("the history is shorter than a week");
      }
      for (FillRecord each : fills) {
        Units units = new Units(each.getPriceScale(), each.getQuantityScale());
        out.println(each.getOrderId() + " filled at " + units.price(each.getFill().getPrice()));
      }
    }
    assertThat(printed.toString().lines())
        .containsExactly("7 filled at 100.00", "8 filled at 100.00");

    Path root = Path.of(System.getProperty("outcry.root"));
    String guide = Files.readString(root.resolve("docs/guides/look-up-history.md"));
    assertThat(root.resolve("tests/src/test/java/dev/outcry/tests/trade/HistoryCommandsIT.java"))
        .content()
        .containsIgnoringWhitespaces(guide.replaceFirst("(?s).*```java(.+?)```.*", "$1"));
  }

  /** Returns these columns of each row of the command's CSV, which must come with no warning. */
  private List<String> csv(String command, String columns) {
    Run run = run(command + " --csv");
    assertThat(run.err()).isEmpty();
    List<List<String>> rows =
        run.lines().stream().map(line -> List.of(line.split(",", -1))).toList();
    List<String> header = rows.get(0);
    assertThat(rows).allMatch(row -> row.size() == header.size());
    return rows.stream()
        .skip(1)
        .map(
            row ->
                Arrays.stream(columns.split(",", -1))
                    .map(column -> row.get(header.indexOf(column)))
                    .collect(Collectors.joining(",")))
        .toList();
  }

  private static BigDecimal sum(List<String> cells) {
    return cells.stream()
        .filter(cell -> !cell.isEmpty())
        .map(BigDecimal::new)
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
