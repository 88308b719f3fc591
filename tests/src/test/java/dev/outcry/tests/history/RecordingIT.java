package dev.outcry.tests.history;

import static dev.outcry.client.HistoryRange.ALL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.History;
import dev.outcry.client.HistoryList;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryException;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.server.process.StandaloneExchange;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.FillRecord;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.LedgerEntryKind;
import dev.outcry.v1.ListFillsRequest;
import dev.outcry.v1.ListFillsResponse;
import dev.outcry.v1.OrderRecord;
import dev.outcry.wire.Headers;
import dev.outcry.wire.Names;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Orders go through a gateway that has no database, and the history is read through another. */
@ParameterizedClass
@EnumSource(TestDatabase.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(180)
class RecordingIT {
  private static final List<String> TABLES =
      List.of(
          "instruments", "orders", "order_changes", "fills", "ledger", "ledger_totals", "candles");

  @TempDir static Path folder;
  private static InProcess exchange;
  private static KafkaJournal journal;
  private static RandomTrading trading;
  private static HistoryNodes nodes;

  @Parameter TestDatabase kind;

  /** It runs before each test, so that each is reported as skipped if there is no PostgreSQL. */
  @BeforeEach
  void startOnce() throws IOException {
    if (exchange != null) {
      return;
    }
    DatabaseSettings database = kind.create(folder);
    exchange =
        new InProcess(
            Map.of("OUTCRY_PORT", "0", "OUTCRY_KAFKA_PORT", "0", "OUTCRY_HTTP_PORT", "0"),
            "start",
            "--data=" + folder.resolve(kind.name()),
            "--partitions=2",
            "--snapshot-interval=100",
            "--history=none");
    journal =
        KafkaJournal.open(StandaloneExchange.EMBEDDED_JOURNAL.withBootstrap(exchange.kafka()));
    trading = new RandomTrading(exchange.connect());
    nodes = new HistoryNodes(journal, database).startRecorder();
    trading.send(200);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    if (exchange != null) {
      trading.close();
      nodes.close();
      journal.close();
      exchange.close();
      exchange = null;
    }
  }

  @Test
  void aCallerFindsAtOnceWhatAnotherGatewayHasJustToldIt() {
    History history = nodes.client.history();
    Market gold = trading.client.market("GOLD");
    for (long id = 1_000_000; id < 1_000_010; id++) {
      trading.submit(gold.sell("1").limit("50").id(id).immediateOrCancel().toRequest("ann"));
      assertThat(history.order("ann", "GOLD", id).order().getEndedNs()).isPositive();

      trading.client.treasury().deposit("in-" + id, "ann", "USD", BigDecimal.ONE);
      assertThat(history.ledger("ann", "", ALL.newestFirst()).entries().iterator().next())
          .returns("in-" + id, LedgerEntry::getMovementId);
    }
    trading.told.assertRecorded(nodes.client);
  }

  @Test
  void pagesFromAnyGatewayHoldWhatThereWasAtTheFirstWhileTradingGoesOn() throws IOException {
    try (var other = new HistoryNodes(journal, nodes.database)) {
      for (boolean newestFirst : List.of(false, true)) {
        List<FillRecord> expected =
            nodes.client.history().fills("ann", "", newestFirst ? ALL.newestFirst() : ALL).toList();
        var request = ListFillsRequest.newBuilder().setAccount("ann");
        request.getQueryBuilder().setNewestFirst(newestFirst).setPageSize(expected.size() / 4);
        List<FillRecord> paged = new ArrayList<>();
        int pages = 0;
        do {
          ListFillsResponse page =
              (pages++ % 2 == 0 ? nodes : other).stub.listFills(request.build());
          paged.addAll(page.getFillsList());
          request.getQueryBuilder().setPageToken(page.getNextPageToken());
          trading.send(30);
          assertThat(nodes.client.history().fills("ann", "", ALL))
              .hasSizeGreaterThan(expected.size());
        } while (!request.getQuery().getPageToken().isEmpty());

        assertThat(pages).isGreaterThanOrEqualTo(4);
        assertThat(paged).isEqualTo(expected);
      }
    }
  }

  @Test
  void withNoRecorderACallSaysThatHistoryIsBehindAndTheNextRecorderCatchesUp() {
    List<FillRecord> recorded = nodes.client.history().fills("ann", "", ALL).toList();
    nodes.stopRecorder();
    trading.send(50);

    var request = ListFillsRequest.newBuilder().setAccount("ann").build();
    var failure =
        catchThrowableOfType(StatusRuntimeException.class, () -> nodes.stub.listFills(request));
    assertThat(failure).hasMessageContainingAll("UNAVAILABLE", "behind", "of its log to go");
    assertThat(failure.getTrailers().get(Headers.HISTORY)).isEqualTo(Headers.HISTORY_BEHIND);
    HistoryList<FillRecord> partial = nodes.client.history().fills("ann", "", ALL.allowingBehind());
    assertThat(partial.coverage().getBehind()).isTrue();
    assertThat(partial).containsExactlyElementsOf(recorded);

    nodes.startRecorder();
    trading.told.assertRecorded(nodes.client);
  }

  @Test
  void aGatewayWithNoDatabaseSaysSo() {
    assertThatExceptionOfType(OutcryException.class)
        .isThrownBy(() -> trading.client.history().fills("ann", "", ALL))
        .withMessageContaining("--history")
        .matches(failure -> failure.code() == Status.Code.FAILED_PRECONDITION);
  }

  @Test
  void aLostDatabaseIsRebuiltToTheSameRows() throws IOException, SQLException {
    trading.told.assertRecorded(nodes.client);
    Map<String, List<String>> before = new HashMap<>();
    for (String table : TABLES) {
      before.put(table, nodes.rows(table));
    }

    loseTheDatabase();

    trading.told.assertRecorded(nodes.client);
    for (String table : TABLES) {
      assertThat(nodes.rows(table)).as(table).isNotEmpty().isEqualTo(before.get(table));
    }
  }

  /** It goes last, since the other tests need the whole log. */
  @Test
  @Order(Integer.MAX_VALUE)
  void rebuiltFromAPrunedLogItSaysWhereItBeginsAndStillAddsUp() throws IOException {
    Market gold = trading.client.market("GOLD");
    trading.submit(gold.buy("7").limit("1").id(2_000_000).toRequest("ann"));
    DatabaseSettings outdated = nodes.database;
    loseTheDatabase();
    pruneAllSoFar();
    List<FillRecord> whole = nodes.client.history().fills("ann", "", ALL).toList();
    var request = ListFillsRequest.newBuilder().setAccount("ann");
    request.getQueryBuilder().setPageSize(1);
    request
        .getQueryBuilder()
        .setPageToken(nodes.stub.listFills(request.build()).getNextPageToken());

    loseTheDatabase();

    History history = nodes.client.history();
    HistoryList<FillRecord> rebuilt = history.fills("ann", "", ALL);
    long beginsNs = rebuilt.coverage().getBeginsNs();
    assertThat(beginsNs).isGreaterThan(whole.get(0).getTimeNs());
    // Rows are numbered afresh, so those of one instant in two partitions may swap places.
    assertThat(
            rebuilt.stream().filter(fill -> fill.getTimeNs() >= beginsNs).map(FillRecord::getFill))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            whole.stream()
                .filter(fill -> fill.getTimeNs() >= beginsNs)
                .map(FillRecord::getFill)
                .toList());
    assertThat(history.orders("ann", "", ALL).stream().filter(order -> order.getEndedNs() == 0))
        .map(OrderRecord::getOrder)
        .containsExactlyInAnyOrderElementsOf(
            trading.client.account("ann").openOrders().stream()
                .map(order -> order.toBuilder().clearShown().build())
                .toList());
    assertThat(history.ledger("ann", "", ALL).entries().iterator().next().getKind())
        .isEqualTo(LedgerEntryKind.LEDGER_ENTRY_KIND_OPENING);
    assertThatExceptionOfType(StatusRuntimeException.class)
        .isThrownBy(() -> nodes.stub.listFills(request.build()))
        .withMessageContaining("OUT_OF_RANGE: the history has been rebuilt");

    trading.submit(gold.cancel(2_000_000).toRequest("ann"));
    trading.send(50);

    assertThat(history.order("ann", "GOLD", 2_000_000).order())
        .returns(0L, OrderRecord::getSequence)
        .returns(EndReason.END_REASON_CANCELLED, order -> order.getOrder().getEndReason());
    for (String account : List.of("ann", "bo", Names.FEES)) {
      ExpectedHistory.assertLedgerAddsUp(nodes.client, account);
    }
    assertIsNotContinuedAcrossTheGap(outdated);
  }

  private static void assertIsNotContinuedAcrossTheGap(DatabaseSettings outdated)
      throws IOException {
    nodes.close();
    nodes = new HistoryNodes(journal, outdated).startRecorder();
    var request = ListFillsRequest.newBuilder().setAccount("ann").build();
    await()
        .atMost(Endpoints.PATIENCE)
        .untilAsserted(
            () ->
                assertThatExceptionOfType(StatusRuntimeException.class)
                    .isThrownBy(() -> nodes.stub.listFills(request))
                    .withMessageContainingAll("is not being recorded", "pruned beyond that"));
  }

  /** Trades on until the recorder, the feeds and the snapshots let it all go. */
  private static void pruneAllSoFar() {
    try (LogScanner log = journal.scanner()) {
      List<Long> ends = log.ends(Topic.COMMANDS, 2);
      await()
          .atMost(Endpoints.PATIENCE)
          .pollInSameThread()
          .until(
              () -> {
                trading.send(200);
                Run.outcry("prune", "--delete", "--kafka", exchange.kafka()).lines();
                return IntStream.range(0, 2)
                    .allMatch(p -> log.start(Topic.COMMANDS.partition(p)) >= ends.get(p));
              });
    }
    trading.send(50);
  }

  private void loseTheDatabase() throws IOException {
    nodes.close();
    nodes = new HistoryNodes(journal, kind.create(folder)).startRecorder();
  }
}
