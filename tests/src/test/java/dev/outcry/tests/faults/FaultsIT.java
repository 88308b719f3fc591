package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.StreamSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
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

  private static Exchange exchange;

  @BeforeAll
  static void start() {
    var cluster = new Cluster(folder);
    exchange = new Exchange(cluster, cluster.startKafka(), 2, SNAPSHOT_INTERVAL);
  }

  @AfterAll
  static void stop() {
    exchange.close();
  }

  /** It goes first, since it accounts for every trade on the exchange. */
  @Test
  @Order(1)
  void nothingIsLostOrDoubled() {
    try (var trial = Trial.withMoney(exchange, 400, 1)) {
      Role.NODES.forEach(role -> trial.freeze(trial.serving(role, 0)));
      Map<Role, Server> survivors = new EnumMap<>(Role.class);
      for (Role role : Role.NODES) {
        Server victim = trial.serving(role, 0);
        trial.kill(victim);
        survivors.put(role, exchange.all(role).get(1 - exchange.all(role).indexOf(victim)));
      }
      // After these stops, no node is left that saw the start.
      for (Role role : Role.NODES) {
        exchange.awaitWhole(role);
        trial.stop(survivors.get(role));
      }
      trial.killAll(Role.BROKER);

      Trial.Verdict verdict = trial.judge();
      MoneyTrial.Totals money = verdict.money().orElseThrow();
      assertThat(verdict.trades()).isGreaterThan(100);
      assertThat(verdict.refusedForMoney()).isPositive();
      assertThat(money.moves()).as("moves, of which the first deposits need 80").isGreaterThan(150);
      assertThat(money.movements()).isGreaterThan(30);
      assertThat(money.reconciliations()).isGreaterThan(5);
    }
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
