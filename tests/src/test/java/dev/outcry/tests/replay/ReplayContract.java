package dev.outcry.tests.replay;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a replay prints, in process and served alike. */
abstract class ReplayContract {
  /** Gold's taker pays 0.2% and its maker gets 0.01% back. Oil has no fees. */
  static final String FUNDED =
      """
      assets: [{code: EUR~, scale: 2}, {code: GLD~, scale: 3}, {code: OIL~, scale: 0}]
      instruments:
        - {symbol: G~, base: GLD~, quote: EUR~, tick: 0.5, lot: 0.1,
           maker_fee_ppm: -100, taker_fee_ppm: 2000}
        - {symbol: O~, base: OIL~, quote: EUR~, tick: 0.01, lot: 1}
      """;

  /**
   * Mia's bid for gold holds 501 of her 1,000, so she can bid 500 for oil only after cancelling it.
   * A lot of gold costs Otto 11.022 with the fee, so his 150 buys 13 of them.
   */
  private static final String MONEY_CASE =
      """
      action,account,id,asset,amount,to_account,symbol,side,type,price,quantity,spend
      deposit,mia~,in 1,EUR~,1000
      deposit,mia~,in 1,EUR~,1000.00
      deposit,mia~,in 1,EUR~,999
      deposit,noor~,in 1,GLD~,10
      deposit,otto~,007,OIL~,50
      deposit,mia~,in 2,EUR~,0
      deposit,mia~,in 2,EUR~,-5
      deposit,mia~,in 2,EUR~,0.005
      deposit,mia~,in 2,EUR~,1e20
      deposit,mia~,in 2,YEN~,1
      new,mia~,1,,,,G~,buy,,100,5
      new,mia~,2,,,,O~,buy,,50,10
      new,noor~,3,,,,G~,sell,,100,2
      cancel,mia~,1,,,,G~
      new,mia~,4,,,,O~,buy,,50,10
      new,otto~,5,,,,O~,sell,,50,4
      new,noor~,6,,,,G~,sell,,110,3
      new,otto~,7,,,,G~,buy,market,,,150
      new,otto~,8,,,,G~,buy,market,,0.1,20
      start_withdrawal,noor~,out 1,EUR~,300
      withdraw,noor~,out 2,EUR~,50
      void_withdrawal,,out 1,EUR~
      confirm_withdrawal,,out 1,EUR~
      start_withdrawal,noor~,out 3,EUR~,100
      confirm_withdrawal,,out 3,EUR~
      transfer,noor~,gift,EUR~,40,pia~
      start_withdrawal,mia~,out 4,EUR~,0.02
      withdraw,otto~,out 5,OIL~,46
      """;

  @TempDir Path folder;

  /** The flags that choose where the orders go. */
  abstract List<String> venueFlags();

  @Test
  void printsTradesInTheOrderOfTheRowsAcrossSymbols() throws IOException {
    String file =
        """
        action,symbol,id,side,price,quantity
        new,A~,1,sell,10,5
        new,B~,1,buy,20.5,5
        new,B~,2,sell,20,2
        new,A~,2,buy,11,1
        auction,B~,,,,
        new,B~,3,sell,20.5,1
        open,B~,,,,
        new,A~,3,buy,10,1
        """;
    assertThat(print("trades", file))
        .containsExactly(
            "symbol,price,quantity,buy_id,sell_id,aggressor",
            "B,20.50,2,1,2,sell",
            "A,10.00,1,2,1,buy",
            "B,20.50,1,1,3,auction",
            "A,10.00,1,3,1,buy");
  }

  @Test
  void rejectsNumbersThatDoNotFitAndNeverRoundsThem() throws IOException {
    String file =
        """
        action,id,side,price,quantity,account
        new,1,buy,10.02,1,
        new,2,buy,10.001,1,
        new,3,buy,10,0.7,
        new,4,buy,10,0.55,
        new,5,buy,1e30,1,
        new,6,buy,10,18446744073709551617,
        new,7,buy,,1,
        new,8,buy,10,,
        new,9,buy,10,1,=x
        new,10,buy,10.05000,1.50,
        amend,10,,10.051,,
        cancel,10,,10.051,,
        cancel,10,,,,
        """;
    assertThat(print("rejects", file, "--tick", "0.05", "--lot", "0.5"))
        .containsExactly(
            "line,id,reason",
            "2,1,price_off_tick",
            "3,2,price_off_tick",
            "4,3,quantity_off_lot",
            "5,4,quantity_off_lot",
            "6,5,price_out_of_range",
            "7,6,quantity_out_of_range",
            "8,7,price_missing",
            "9,8,quantity_not_positive",
            "10,9,invalid_account",
            "12,10,price_off_tick",
            "14,10,unknown_order");
  }

  @Test
  void runsAnotherProgramsFileUnedited() throws IOException {
    String file =
        """
        order_id,account,side,type,quantity,price,action
        1,north\u00a0desk,2,LIMIT,30,7.50,NEW
        2,north desk,2,LIMIT,30,7.60,NEW
        2,north\u202fdesk,2,LIMIT,20,7.40,MODIFY
        3,south,1,MARKET,25,0.00,NEW
        4,south,1,MARKET,1,7.50,NEW
        5,south,1,LIMIT,1,0,NEW
        6,south,1,,1,,NEW
        """;
    assertThat(print("trades", file).stream().skip(1))
        .containsExactly("T,7.40,20,3,2,buy", "T,7.50,5,3,1,buy");
    assertThat(print("rejects", file).stream().skip(1))
        .containsExactly("6,4,price_not_allowed", "7,5,price_out_of_range", "8,6,price_missing");
  }

  @Test
  void countsTheRejectionsThatTheOutputLeavesOut() throws IOException {
    String file = "id,side,price,quantity\n1,buy,9,1\n1,buy,9,1\n2,buy,9.001,1\n1,buy,9,1\n";
    for (String kind : List.of("trades", "book")) {
      Run run = replay(file, "--print", kind);
      assertThat(run.errorLine(0))
          .isEqualTo(
              "note: 3 rows were rejected: 2 duplicate_order_id (first on line 3),"
                  + " 1 price_off_tick (first on line 4); see --print rejects");
      assertThat(run.lines()).hasSize(kind.equals("book") ? 2 : 1);
    }
    assertThat(replay(file, "--print", "rejects").err()).isEmpty();
    assertThat(replay(file).err()).isEmpty();
  }

  @Test
  void printsTheBookWithIdsAsTyped() throws IOException {
    String file =
        """
        id,account,side,price,quantity,display,stop_price
        7,al,sell,11,1,,
        007,al,sell,11,2,,
        18446744073709551615,al,sell,10.5,30,10,
        "Zoë's order, the first",al,buy,9,4,,
        "Zoë's order, the first",bo,buy,9.5,5,,
        =1+1,bo,buy,8,6,,
        waiting,bo,buy,12,1,,12
        """;
    assertThat(print("book", file))
        .containsExactly(
            "symbol,side,price,id,open,shown",
            "T,buy,9.50,\"Zoë's order, the first\",5,5",
            "T,buy,9.00,\"Zoë's order, the first\",4,4",
            "T,buy,8.00,'=1+1,6,6",
            "T,sell,10.50,18446744073709551615,30,10",
            "T,sell,11.00,7,1,1",
            "T,sell,11.00,007,2,2");
  }

  @Test
  void summarisesForAPerson() throws IOException {
    String file = "id,side,price,quantity\n1,sell,10,5\n2,buy,10,2\n3,buy,9,1\n3,buy,9,1\n";
    assertThat(replay(file).lines())
        .map(line -> line.replaceAll(" +", " "))
        .containsExactly(
            "commands 4",
            "rejected 1",
            "trades 1",
            "resting 2",
            "",
            "symbol trades volume last bid ask resting",
            "T 1 2 10.00 9.00 10.00 2",
            "",
            "rejected for rows first line",
            "duplicate_order_id 1 5");
  }

  @Test
  void anUnreadableRowStopsTheRunAfterTheRowsBeforeIt() throws IOException {
    String file = "id,side,price,quantity\n1,sell,10,5\n2,buy,10,2\n\n3,buy,ten,1\n4,buy,10,1\n";
    Run run = replay(file, "--print", "trades");
    assertThat(run.errorLine(2))
        .contains("line 5, column price: expected a decimal number, found \"ten\"")
        .endsWith("2 commands, up to line 3.");
    assertThat(run.out().lines().skip(1)).containsExactly("T,10.00,2,2,1,buy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"basic", "orders"})
  void givesTheRuleCasesTheirExpectedOutput(String name) throws IOException {
    checkCase(name);
  }

  @Test
  void holdsSettlesAndMovesMoney() throws IOException {
    assertThat(replayFunded(FUNDED, MONEY_CASE, "--print", "rejects").lines())
        .containsExactly(
            "line,id,reason",
            "4,in 1,movement_id_reused",
            "7,in 2,amount_not_positive",
            "8,in 2,amount_not_positive",
            "9,in 2,amount_too_precise",
            "10,in 2,amount_too_large",
            "11,in 2,unknown_asset",
            "13,2,insufficient_funds",
            "20,8,invalid_spend",
            "22,out 2,insufficient_funds",
            "24,out 1,withdrawal_already_ended");
    assertThat(replayFunded(FUNDED, MONEY_CASE, "--print", "balances", "--one-by-one").lines())
        .containsExactly(
            "account,asset,free,held",
            "_fees,EUR,0.6517,0",
            "mia,EUR,300,300.02",
            "mia,GLD,2,0",
            "mia,OIL,4,0",
            "noor,EUR,202.6143,0",
            "noor,GLD,5,1.7",
            "otto,EUR,56.714,0",
            "otto,GLD,1.3,0",
            "pia,EUR,40,0");
  }

  @Test
  void depositsThatCompeteForTheSupplyRunInTheFilesOrder() throws IOException {
    String file =
        "action,account,id,asset,amount\ndeposit,al~,all,OIL~,9999999999999999990\n"
            + IntStream.range(0, 12)
                .mapToObj("deposit,al~,%s,OIL~,1\n"::formatted)
                .collect(joining());
    assertThat(replayFunded(FUNDED, file, "--print", "rejects").lines().stream().skip(1))
        .containsExactly("13,10,amount_too_large", "14,11,amount_too_large");
  }

  @Test
  void givesTheMoneyCaseItsExpectedOutput() throws IOException {
    checkMoneyCase();
  }

  @Test
  void printsTheTradesThatNasdaqReported() throws IOException {
    Run run = outcry(ReferenceData.file("data/nasdaq/aapl-orders.csv.gz"), "--print", "trades");
    assertThat(run.lines()).hasSize(1 + 4043);
    assertThat(run.out())
        .isEqualTo(Files.readString(ReferenceData.file("data/nasdaq/aapl-trades.csv")));
    afterNasdaq(run.lines().subList(1, run.lines().size()));
  }

  void afterNasdaq(List<String> trades) {}

  final void checkCase(String name) throws IOException {
    String file =
        Files.readString(ReferenceData.file("cases/" + name + ".csv"))
            .replaceAll(",([A-Z_]+),", ",$1~,");
    for (String kind : List.of("trades", "book", "rejects")) {
      assertThat(withoutReasons(kind, print(kind, file)))
          .as(kind)
          .isEqualTo(Files.readAllLines(ReferenceData.file("cases/" + name + "." + kind + ".csv")));
    }
  }

  /** The case lists its trades by symbol, and a replay prints them by row. */
  final void checkMoneyCase(Object... flags) throws IOException {
    String names = "\\b([A-Z]{3}|ann|bob|cat)\\b";
    String instruments =
        Files.readString(ReferenceData.file("cases/money.instruments.yaml"))
            .replaceAll(names, "$1~");
    String file = Files.readString(ReferenceData.file("cases/money.csv")).replaceAll(names, "$1~");
    for (String kind : List.of("trades", "book", "rejects", "balances")) {
      Run run = replayFunded(instruments, file, with(flags, "--print", kind));
      UnaryOperator<List<String>> arranged =
          lines ->
              kind.equals("trades")
                  ? lines.stream()
                      .sorted(comparing(line -> line.substring(0, line.indexOf(','))))
                      .toList()
                  : lines;
      assertThat(arranged.apply(withoutReasons(kind, run.lines())))
          .as(kind)
          .isEqualTo(
              arranged.apply(
                  Files.readAllLines(ReferenceData.file("cases/money." + kind + ".csv"))));
    }
  }

  private static List<String> withoutReasons(String kind, List<String> lines) {
    return kind.equals("rejects")
        ? lines.stream().map(line -> line.substring(0, line.lastIndexOf(','))).toList()
        : lines;
  }

  /** As {@link #replay}, and leaves out the fees that other tests have paid in their own assets. */
  final Run replayFunded(String instruments, String file, Object... flags) throws IOException {
    String suffix = SharedExchange.unique(":r") + "r";
    Path listing =
        Files.writeString(folder.resolve("instruments"), instruments.replace("~", suffix));
    Run run =
        replayOn("T" + suffix, file.replace("~", suffix), with(flags, "--instruments", listing));
    String out = run.out().replaceAll("(?m)^_fees,(?!.*" + suffix + ").*\n", "");
    return new Run(run.status(), out.replace(suffix, ""), run.err().replace(suffix, ""));
  }

  private static Object[] with(Object[] flags, String flag, Object value) {
    return Stream.concat(Stream.of(flag, value), Stream.of(flags)).toArray();
  }

  final List<String> print(String kind, String file, Object... flags) throws IOException {
    return replay(file, with(flags, "--print", kind)).lines();
  }

  /** Runs on fresh symbols: each ~ in the file becomes a suffix, which the result leaves out. */
  final Run replay(String file, Object... flags) throws IOException {
    String suffix = SharedExchange.unique(":r");
    Run run = replayOn("T" + suffix, file.replace("~", suffix), flags);
    return new Run(run.status(), run.out().replace(suffix, ""), run.err());
  }

  final Run replayOn(String symbol, String file, Object... flags) throws IOException {
    Path path = Files.writeString(folder.resolve("orders.csv"), file);
    return outcry(path, with(flags, "--symbol", symbol));
  }

  final Run outcry(Path file, Object... flags) {
    List<Object> arguments = new ArrayList<>(List.of("replay", file));
    arguments.addAll(venueFlags());
    arguments.addAll(List.of(flags));
    return Run.outcry(arguments.toArray());
  }
}
