package dev.outcry.tests.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.SharedExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a replay prints, in process and served alike. */
abstract class ReplayContract {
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
      Stream<String> printed = print(kind, file).stream();
      List<String> expected =
          Files.readAllLines(ReferenceData.file("cases/" + name + "." + kind + ".csv"));
      if (kind.equals("rejects")) {
        printed = printed.map(line -> line.substring(0, line.lastIndexOf(',')));
      }
      assertThat(printed).as(kind).containsExactlyElementsOf(expected);
    }
  }

  final List<String> print(String kind, String file, Object... flags) throws IOException {
    return replay(file, Stream.concat(Stream.of("--print", kind), Stream.of(flags)).toArray())
        .lines();
  }

  /** Runs on fresh symbols: each ~ in the file becomes a suffix, which the result leaves out. */
  final Run replay(String file, Object... flags) throws IOException {
    String suffix = SharedExchange.unique(":r");
    Run run = replayOn("T" + suffix, file.replace("~", suffix), flags);
    return new Run(run.status(), run.out().replace(suffix, ""), run.err());
  }

  final Run replayOn(String symbol, String file, Object... flags) throws IOException {
    Path path = Files.writeString(folder.resolve("orders.csv"), file);
    return outcry(path, Stream.concat(Stream.of("--symbol", symbol), Stream.of(flags)).toArray());
  }

  final void checkConsensus(String workload, String tradesSha256) {
    Path file = ReferenceData.file("data/consensus/" + workload + ".csv.gz");
    Run run = outcry(file, "--tick", 1, "--print", "trades");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(ReferenceData.sha256(run.out())).isEqualTo(tradesSha256);
  }

  final Run outcry(Path file, Object... flags) {
    List<Object> arguments = new ArrayList<>(List.of("replay", file));
    arguments.addAll(venueFlags());
    arguments.addAll(List.of(flags));
    return Run.outcry(arguments.toArray());
  }
}
