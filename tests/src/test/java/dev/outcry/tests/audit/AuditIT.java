package dev.outcry.tests.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.Topic;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.Requests;
import dev.outcry.log.v1.StreamKey;
import dev.outcry.matcher.audit.Audit;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.Trade;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AuditIT extends OwnExchange {
  @Test
  void passesWhileOrdersFlowAndCountsEveryTrade() throws IOException {
    start();
    var load = CompletableFuture.runAsync(() -> IntStream.range(0, 30).forEach(i -> trade(200)));
    do {
      assertThat(outcry("audit").lines()).last().asString().startsWith("No difference");
    } while (!load.isDone());
    load.join();
    awaitFeeds();

    AuditFindings found = Audit.of(journal, 0);
    assertThat(found.difference()).isNull();
    assertThat(found.trades()).isEqualTo(6_000);
    assertThat(found.bookUpdates()).isPositive();
    assertThat(found.snapshots()).isNotEmpty();
  }

  @Test
  void namesAForgedTradeBookUpdateEventAndSnapshot() throws IOException {
    start();
    tradeUntilSnapshots(2);
    stop();
    assertThat(outcry("audit").status()).isZero();

    // Each forgery is met earlier in the audit than the one before.
    append(Topic.BOOK, SYMBOL.getBytes(UTF_8), forgedUpdate().toByteArray());
    assertThat(difference()).contains("outcry.book-0 at offset");

    Trade trade = Trade.newBuilder().setSymbol(SYMBOL).setTradeId(9).setQuantity(5).build();
    append(Topic.TRADES, SYMBOL.getBytes(UTF_8), trade.toByteArray());
    assertThat(difference()).contains("outcry.trades-0 at offset", "no command leads to");

    long forged = forgeEvent();
    assertThat(difference()).contains("event " + forged + " in outcry.events-0");

    List<Snapshot> real = snapshots();
    try (SnapshotStore store = new SnapshotStore(journal)) {
      store.write(0, new Snapshot(real.get(0).logOffset(), real.get(1).bytes()));
    }
    assertThat(difference()).contains("is not the state at offset " + real.get(0).logOffset());
  }

  private static BookUpdate forgedUpdate() {
    return BookUpdate.newBuilder().setSymbol(SYMBOL).setSequence(1).build();
  }

  @Test
  void namesTheFieldOfAForgeryAmongRealRecords() throws IOException {
    start();
    trade(3);
    awaitFeeds();
    Trade trade =
        Trade.newBuilder().setSymbol(SYMBOL).setTradeId(4).setPrice(99).setTimeNs(1).build();
    append(Topic.TRADES, SYMBOL.getBytes(UTF_8), trade.toByteArray());
    trade(3);
    stop();
    assertThat(difference()).endsWith("price is 99 where the log gives 100");
  }

  @Test
  void noticesAnEventThatTookTheNumberOfARealOne() {
    forgeEvent();
    appendBatch(CommandBatch.newBuilder());
    assertThat(difference()).contains("event 0 in outcry.events-0 at offset 0: epoch.address is");
  }

  @Test
  void exportsEachRequestOnceWithItsRejectionsAndReports() throws IOException {
    start();
    client.submit(order("ann", 7, Side.SIDE_BUY, 5, 101));
    List<Request> requests =
        List.of(
            order("ann", 7, Side.SIDE_BUY, 1, 90),
            order("ann", 8, Side.SIDE_BUY, 1, 90),
            order("bob", 7, Side.SIDE_SELL, 5, 100));
    send(LongStream.range(0, 3), i -> requests.get((int) i));

    assertThat(outcry("audit", "--history", "ann", "--order", 7).lines())
        .map(line -> line.replaceAll("^[^,]*,((?:[^,]*,){3})[^,]*,(.*),[^,]*$", "$1$2"))
        .containsExactly(
            "symbol,account,order_id,kind,event,side,price,quantity,open,"
                + "fill_trade_id,fill_price,fill_quantity,reason",
            "GOLD,ann,7,request,place,buy,1.01,5,,,,,",
            "GOLD,ann,7,report,accepted,buy,1.01,5,5,,,,",
            "GOLD,ann,7,rejection,place,buy,0.90,1,,,,,duplicate_order_id",
            "GOLD,ann,7,report,fill,buy,1.01,5,0,1,1.01,5,",
            "GOLD,ann,7,report,ended,buy,1.01,5,0,,,,filled");
    assertThat(outcry("audit", "--history", "ann", "--json").lines())
        .hasSize(7)
        .allMatch(line -> line.matches("\\{(\"\\w+\":\"[^\"]*\",?)+}"));
  }

  @Test
  void theVariableNamesAnAccountToTheAuditAndADatabaseToServers() {
    assertThat(withHistoryVariable("jdbc:postgresql://127.0.0.1/history", "audit").lines())
        .last()
        .asString()
        .startsWith("No difference");
    assertThat(withHistoryVariable("ann", "audit").lines())
        .isEqualTo(outcry("audit", "--history", "ann").lines());
    assertThat(withHistoryVariable("ann", "recorder").errorLine(2)).contains("give --history");
  }

  private static Run withHistoryVariable(String value, String command) {
    return Run.outcryWith(
        Map.of("OUTCRY_KAFKA", broker.address(), "OUTCRY_HISTORY", value), command);
  }

  @Test
  void anExportedNameStaysText() {
    String name = "=SUM(1,\"2\")\n";
    var requests = Requests.newBuilder().addRequests(order(name, 1, Side.SIDE_BUY, 1, 1));
    var command =
        Command.newBuilder().setStream(StreamKey.newBuilder().setNonce(1)).setSymbol("@X");
    appendBatch(CommandBatch.newBuilder().addCommands(command.setNumber(1).setRequests(requests)));

    assertThat(outcry("audit", "--history", name).lines().get(1))
        .contains(",'@X,\"'=SUM(1,\"\"2\"\")\\u000a\",", "unknown_symbol");
    assertThat(outcry("audit", "--history", name, "--json").lines())
        .singleElement()
        .asString()
        .contains("\"=SUM(1,\\u00222\\u0022)\\u000a\"");
  }

  @Test
  void createsNoTopics() {
    dropTopics();
    assertThat(outcry("audit").errorLine(1)).contains("holds no exchange");
    assertThat(outcry("prune", "--delete").errorLine(1)).contains("holds no exchange");
    assertThat(outcry("audit", "--order", 1).errorLine(2)).contains("need --history");
    assertThat(topics()).isEmpty();
  }

  private static String difference() {
    return outcry("audit").errorLine(1);
  }
}
