package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.outcry.bench.history.PostgresServer;
import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.tests.history.ExpectedHistory;
import dev.outcry.tests.history.TestDatabase;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Two of each role and one broker, as real processes that come to harm. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FaultsIT {
  private static final int SNAPSHOT_INTERVAL = 300;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  static Path folder;

  private static @Nullable PostgresServer postgres;
  private static @Nullable DatabaseSettings database;
  private static Exchange exchange;
  private static final ExpectedHistory HISTORY = new ExpectedHistory();

  /** It runs through the first two tests, and must account for every trade on the exchange. */
  private static Trial trial;

  @BeforeAll
  static void start() throws IOException, SQLException {
    var cluster = new Cluster(folder);
    List<Server> brokers = cluster.startKafka();
    List<String> history = List.of();
    if (PostgresServer.findPrograms().isPresent()) {
      postgres = TestDatabase.startServer();
      database = postgres.newDatabase();
      history = TestDatabase.flags(database, folder);
    }
    exchange = new Exchange(cluster, brokers, 2, SNAPSHOT_INTERVAL, history);
    var told =
        new Load.Observer() {
          @Override
          public void onReport(Report report) {
            HISTORY.add(report);
          }

          @Override
          public void onOutcome(Request request, Outcome outcome) {
            HISTORY.add(request, outcome);
          }
        };
    trial = Trial.withMoney(exchange, new Load.Settings(350, Duration.ofMillis(20), 1), told);
  }

  @AfterAll
  static void stop() {
    trial.close();
    exchange.close();
    if (postgres != null) {
      postgres.close();
    }
  }

  @Test
  @Order(1)
  void tradingGoesOnAndHistoryCatchesUpWhenRecordersAndTheDatabaseFail() throws SQLException {
    assumeTrue(postgres != null, "skipped, since PostgreSQL's server is not installed");
    Server frozen = trial.serving(Role.RECORDER, 0);
    freezeInATransaction(frozen);
    trial.awaitRecording();
    frozen.resume();
    exchange.awaitWhole(Role.RECORDER);

    postgres.crash();

    trial.meter.awaitTrading();
    assertThatExceptionOfType(OutcryException.class)
        .isThrownBy(trial::askHistory)
        .withMessageContaining("the history database cannot be used")
        .matches(failure -> failure.code() == Status.Code.UNAVAILABLE);
    String gateway = exchange.all(Role.GATEWAY).get(0).grpc();
    Exchange.patiently("the cause, and a lag, in the status of each partition")
        .untilAsserted(
            () ->
                assertThat(Run.outcry("status", "--server", gateway).lines())
                    .filteredOn(
                        line -> line.matches("\\S+ +\\d +[1-9]\\d* +the history database .*"))
                    .hasSize(DEFAULT_PARTITIONS));

    postgres.start();

    trial.awaitRecording();
    Server killed = trial.serving(Role.RECORDER, 0).kill();
    trial.awaitRecording();
    killed.restart();
  }

  /** This is the hard case, since it keeps the locks that its successor needs. */
  private static void freezeInATransaction(Server recorder) throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(database.url(), null, database.password());
        Statement sql = connection.createStatement()) {
      connection.setAutoCommit(false);
      sql.execute("LOCK TABLE fills IN EXCLUSIVE MODE");
      Exchange.patiently("both recorders in the middle of a write")
          .until(
              () -> {
                try (ResultSet waiting =
                    sql.executeQuery(
                        "SELECT count(*) FROM pg_locks WHERE relation = 'fills'::regclass AND NOT granted")) {
                  return waiting.next() && waiting.getInt(1) == 2;
                }
              });
      recorder.pause();
    }
  }

  @Test
  @Order(2)
  void nothingIsLostOrDoubled() {
    Role.NODES.forEach(role -> suffer(ProcessFaults.freeze(role), trial.serving(role, 0)));
    Map<Role, Server> survivors = new EnumMap<>(Role.class);
    for (Role role : Role.NODES) {
      exchange.awaitWhole(role);
      Server victim = trial.serving(role, 0);
      suffer(ProcessFaults.kill(role), victim);
      survivors.put(role, exchange.peerOf(role, victim));
    }
    // After these stops, no node is left that saw the start.
    for (Role role : Role.NODES) {
      exchange.awaitWhole(role);
      suffer(ProcessFaults.stop(role), survivors.get(role));
    }
    exchange.all(Role.BROKER).forEach(broker -> broker.kill().restart());
    trial.meter.awaitTrading();

    Trial.Verdict verdict = trial.judge();
    MoneyTrial.Totals money = verdict.money().orElseThrow();
    assertThat(verdict.trades()).isGreaterThan(100);
    assertThat(verdict.load().refusedForMoney()).isPositive();
    assertThat(money.moves()).as("moves, of which the first deposits need 80").isGreaterThan(150);
    assertThat(money.movements()).isGreaterThan(30);
    assertThat(money.reconciliations()).isGreaterThan(5);
    if (postgres != null) {
      trial.awaitRecording();
      HISTORY.assertRecorded(trial.client);
    }
  }

  /** It does not wait for the victim's return, so the next fault finds others still recovering. */
  private static void suffer(Fault fault, Server victim) {
    Runnable heal = fault.harm().inflict(victim, 0);
    trial.meter.awaitTrading();
    heal.run();
  }

  @Test
  void aDeadGatewaysClientLosesItsLeasedOrdersAndHearsOfItsFillsLater() {
    exchange.awaitWhole();
    Server doomed = exchange.all(Role.GATEWAY).get(0);
    try (OutcryClient away = doomed.connect();
        OutcryClient present = exchange.all(Role.GATEWAY).get(1).connect()) {
      away.putInstrument(Load.terms("AWAY"));
      Market market = away.market("AWAY");
      StreamSettings lasting = StreamSettings.defaults();
      List<Report> kept = rest(away, lasting, market.sell("5").limit("11").toRequest("kept"));
      List<Report> leased =
          rest(
              away,
              lasting.withCancelOnDisconnect(Duration.ofSeconds(2)),
              market.sell("5").limit("10").toRequest("leased"));

      doomed.kill();
      Exchange.patiently("the leased order's end")
          .until(() -> present.account("leased").openOrders("AWAY").isEmpty());
      present.account("taker").submit(market.buy("3").limit("11"));
      doomed.restart();

      Exchange.patiently("the reports").until(() -> kept.size() > 1 && leased.size() > 1);
      assertThat(kept)
          .extracting(Report::getType, report -> report.getOrder().getOpen())
          .containsExactly(
              tuple(ReportType.REPORT_TYPE_ACCEPTED, 5L), tuple(ReportType.REPORT_TYPE_FILL, 2L));
      assertThat(leased)
          .extracting(report -> report.getOrder().getEndReason())
          .containsExactly(EndReason.END_REASON_UNSPECIFIED, EndReason.END_REASON_DISCONNECTED);
    }
  }

  /** Places an order on a stream of its own, and returns the reports as they come. */
  private static List<Report> rest(OutcryClient client, StreamSettings settings, Request order) {
    List<Report> reports = new CopyOnWriteArrayList<>();
    OrderListener listener =
        new OrderListener() {
          @Override
          public void onReport(Report report) {
            reports.add(report);
          }
        };
    client.openStream(settings, listener).submit(order).join();
    return reports;
  }
}
