package dev.outcry.tests.history;

import static dev.outcry.tests.history.ScriptedLog.amend;
import static dev.outcry.tests.history.ScriptedLog.buy;
import static dev.outcry.tests.history.ScriptedLog.cancel;
import static dev.outcry.tests.history.ScriptedLog.replace;
import static dev.outcry.tests.history.ScriptedLog.sell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.history.Database;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.history.write.RowBatch;
import dev.outcry.history.write.SqlHistoryStore;
import dev.outcry.recorder.PartitionRecording;
import dev.outcry.v1.GetOrderHistoryRequest;
import dev.outcry.v1.HistoryCoverage;
import dev.outcry.v1.ListOrderHistoryResponse;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Writing each row once, deleting old rows, and the schema's version. */
class HistoryStoreTest extends OnEachDatabase {
  private static final Duration HOUR = Duration.ofHours(1);

  @Test
  void aRepeatedBatchChangesNothingAndAStaleOneIsRefused() {
    log.fund();
    log.record();
    PartitionRecording owner = log.resume(0);
    PartitionRecording deposed = log.resume(0);
    log.trade("A", 1, 100);
    RowBatch first = log.catchUp(owner, 0);
    log.trade("A", 2, 100);

    assertThat(log.store.write(List.of(first))).isEmpty();
    assertThat(log.store.write(List.of(first))).isEmpty();
    assertThat(log.store.write(List.of(log.catchUp(deposed, 0)))).containsExactly(0);
    assertThat(log.store.write(List.of(log.catchUp(owner, 0)))).isEmpty();

    assertThat(log.allFills("ann", pagesOf(9))).hasSize(2);
    var fromTotals = pagesOf(9).setFromNs(ScriptedLog.nanos(ScriptedLog.START.plus(HOUR)));
    assertThat(log.closingBalances("ann", fromTotals)).isEqualTo(log.owned("ann"));
  }

  @Test
  void aDatabaseFromAnotherLogIsNotExtended() {
    log.trade("PLAIN", 1, 100);
    log.record();
    try (var other = new ScriptedLog(database)) {
      other.at(ScriptedLog.START.plusSeconds(1));
      other.trade("PLAIN", 1, 100);
      assertThatThrownBy(other::record).hasMessageContaining("recorded from another log");
    }
  }

  @Test
  void unfilledOrdersHaveTheirOwnRetention() {
    log.send("PLAIN", "ann", buy(1, 1, 1));
    log.send("PLAIN", "ann", buy(2, 1, 2));
    log.send("PLAIN", "ann", amend(2, 3));
    log.send("PLAIN", "ann", cancel(2));
    log.send("PLAIN", "ann", cancel(2));
    log.send("PLAIN", "ann", buy(3, 0, 2));
    log.send("PLAIN", "ann", buy(4, 5, 9));
    log.send("PLAIN", "bob", sell(4, 1, 9));
    log.send("PLAIN", "ann", replace(4, 7));
    log.recordAndRestart();
    log.send("PLAIN", "ann", cancel(4));
    log.send("PLAIN", "ann", buy(5, 1, 2));
    log.at(ScriptedLog.START.plus(HOUR));
    log.send("PLAIN", "ann", cancel(5));
    log.record();
    long nowNs = ScriptedLog.nanos(ScriptedLog.START.plus(HOUR).plusSeconds(90));

    assertThat(log.store.expire(HistoryRetention.FOR_EVER, nowNs)).isFalse();
    assertThat(log.store.expire(new HistoryRetention(Duration.ofDays(999_999), null), nowNs))
        .isFalse();
    assertThat(log.orders("ann").getCoverage()).isEqualTo(HistoryCoverage.getDefaultInstance());
    assertThat(log.store.expire(new HistoryRetention(HOUR, null), nowNs)).isTrue();

    ListOrderHistoryResponse kept = log.orders("ann");
    assertThat(kept.getOrdersList())
        .extracting(order -> order.getOrder().getOrderId())
        .containsExactly(1L, 4L, 5L);
    assertThat(kept.getCoverage().getUnfilledOrdersBeginNs())
        .isEqualTo(ScriptedLog.nanos(ScriptedLog.START.plusSeconds(60)));
    assertThat(sql("SELECT order_id FROM order_changes")).containsExactly("4");
    assertThat(log.fills("ann", pagesOf(9)).getCoverage().getBeginsNs()).isZero();
    var traded =
        GetOrderHistoryRequest.newBuilder().setSymbol("PLAIN").setAccount("ann").setOrderId(4);
    assertThat(log.reader.order(traded.build(), ScriptedLog.in(0)).join().getCoverage())
        .as("a later order with its id may have been deleted")
        .isEqualTo(kept.getCoverage());
  }

  @Test
  void anOrderWithVeryManyChangesIsDeletedInSteps() {
    log.send("PLAIN", "ann", buy(1, 1, 1));
    log.send("PLAIN", "ann", buy(2, 1, 1));
    log.send("PLAIN", "ann", amend(2, 2));
    for (int i = 0; i < 21_000; i++) {
      log.send("PLAIN", "ann", amend(1, 2 + i % 2));
    }
    log.send("PLAIN", "ann", cancel(1));
    log.record();
    long nowNs = ScriptedLog.nanos(ScriptedLog.START.plus(HOUR.multipliedBy(2)));

    assertThat(log.store.expire(new HistoryRetention(HOUR, null), nowNs)).isTrue();
    assertThat(sql("SELECT count(*) FROM order_changes")).containsExactly("1001");
    assertThat(log.store.expire(new HistoryRetention(null, HOUR), nowNs)).isTrue();
    assertThat(sql("SELECT order_id FROM orders")).as("the live order").containsExactly("2");
    assertThat(sql("SELECT order_id FROM order_changes")).isEmpty();
  }

  @Test
  void oldEntriesGiveWayToAnOpeningBalance() {
    log.fund();
    for (int hour = 0; hour < 4; hour++) {
      log.at(ScriptedLog.START.plus(HOUR.multipliedBy(hour)));
      log.trade("A", 1 + hour, 100);
      log.trade("B", 1 + hour, 100);
    }
    log.record();
    String token = log.fills("ann", pagesOf(1)).getNextPageToken();

    long nowNs = ScriptedLog.nanos(ScriptedLog.START.plus(HOUR.multipliedBy(3)));
    assertThat(log.store.expire(new HistoryRetention(null, HOUR), nowNs)).isTrue();
    assertThat(log.store.expire(new HistoryRetention(null, HOUR), nowNs)).isFalse();

    assertThat(log.allFills("ann", pagesOf(3)))
        .extracting(fill -> fill.getFill().getQuantity())
        .containsExactly(3L, 3L, 4L, 4L);
    assertThat(log.orders("ann").getOrdersCount()).isEqualTo(4);
    assertThat(sql("SELECT DISTINCT trade_id FROM ledger ORDER BY 1")).containsExactly("3", "4");
    assertThat(log.ledger("ann", pagesOf(3)).getCoverage().getBeginsNs())
        .isEqualTo(nowNs - HOUR.toNanos());
    assertThat(log.closingBalances("ann", pagesOf(3))).isEqualTo(log.owned("ann"));
    assertThat(sql("SELECT sum(trades) FROM candles WHERE minutes = 1")).containsExactly("8");
    assertFails(
        Status.Code.OUT_OF_RANGE,
        "retention",
        () -> log.fills("ann", pagesOf(1).setPageToken(token)));
  }

  @Test
  void aSchemaFromANewerBuildIsLeftAlone() {
    log.record();
    try (Database direct = Database.forWriting(database);
        var older = new SqlHistoryStore(database)) {
      direct.inTransaction(
          db ->
              db.execute(
                  """
                  INSERT INTO schema_history
                    (installed_rank, version, description, type, script, installed_by, execution_time, success)
                  VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', 'outcry', 0, true)
                  """));
      assertThatThrownBy(() -> older.resume(0)).hasMessageContaining("run a newer Outcry");
    }
  }

  @Test
  void theManualNamesEveryColumnAndItsQueriesRun() throws IOException {
    log.fund();
    log.trade("A", 1, 100);
    log.record();
    String manual =
        Files.readString(
            Path.of(System.getProperty("outcry.root"), "docs/reference/history-database.md"));
    try (Database direct = Database.forReading(database, 1)) {
      direct.inTransaction(
          db -> {
            try (ResultSet columns =
                db.getConnection().getMetaData().getColumns(null, "public", "%", "%")) {
              int seen = 0;
              for (; columns.next(); seen++) {
                if (!columns
                    .getString("TABLE_NAME")
                    .matches("schema_history.*|sqlite_.*|.*(_pkey|_by_.*|_order)")) {
                  assertThat(manual).contains("`" + columns.getString("COLUMN_NAME") + "`");
                }
              }
              return assertThat(seen).isGreaterThan(80);
            }
          });
    }
    List<String> queries =
        Pattern.compile("(?s)```sql\n(SELECT.*?)```")
            .matcher(manual)
            .results()
            .map(each -> each.group(1))
            .toList();
    assertThat(queries).isNotEmpty().allSatisfy(query -> assertThat(sql(query)).isNotEmpty());
  }

  private List<String> sql(String query) {
    try (Database direct = Database.forReading(database, 1)) {
      return direct.inTransaction(db -> db.select(query).mapTo(String.class).list());
    }
  }
}
