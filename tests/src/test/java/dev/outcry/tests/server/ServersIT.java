package dev.outcry.tests.server;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static dev.outcry.v1.Side.SIDE_BUY;
import static dev.outcry.v1.Side.SIDE_SELL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.tests.cluster.SharedExchange;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server commands as real processes. */
class ServersIT {
  @TempDir private Path folder;
  private Cluster cluster;

  @BeforeEach
  void open() {
    cluster = new Cluster(folder);
  }

  @AfterEach
  void close() {
    cluster.close();
  }

  @Test
  void rolesInSeparateProcessesTradeAndStopCleanly() throws IOException {
    Server broker = cluster.startBroker();
    int http = Cluster.freePort();
    Server gateway =
        cluster.startGateway("--instruments", Orders.instrumentsFile(folder), "--http-port", http);
    Server sequencer = cluster.startSequencer().awaitReady();
    await().atMost(PATIENCE).ignoreExceptions().until(() -> status(http, "live") == 200);
    assertThat(status(http, "ready"))
        .as("readiness with no matcher to list instruments")
        .isEqualTo(503);
    Server matcher = cluster.startMatcher();
    cluster.awaitReady();

    assertThat(status(http, "ready")).isEqualTo(200);
    assertThat(status(http, "readyish")).isEqualTo(404);
    assertThat(matcher.readyLine()).isEqualTo("ready");
    try (var orders = new Orders(gateway.connect())) {
      orders.place(1, SIDE_SELL, 10, 101);
      assertThat(orders.place(2, SIDE_BUY, 4, 102)).containsExactly("4@101");
    }
    for (Server server : List.of(gateway, sequencer, matcher, broker)) {
      assertThat(server.stop().lines()).containsExactly(server.readyLine());
      assertThat(server.log()).doesNotContain("ERROR", "\tat ");
    }
  }

  @Test
  void aKilledExchangeKeepsItsBooksAndRepeatsNoTrade() throws IOException {
    Path instruments = Orders.instrumentsFile(folder);
    // The next run must not wait for this long session to end.
    Server first =
        cluster.startExchange(
            "--instruments",
            instruments,
            "--snapshot-interval",
            4,
            "--session-timeout-ms",
            300_000);
    try (var orders = new Orders(first.connect())) {
      for (long id : new long[] {3, 1, 2}) {
        orders.place(id, SIDE_SELL, 10, 101);
      }
      orders.place(4, SIDE_BUY, 5, 99);
      assertThat(orders.place(5, SIDE_BUY, 4, 101)).containsExactly("4@101");
    }
    assertThat(
            Run.outcry(
                    "start",
                    "--data",
                    folder.resolve("exchange"),
                    "--port",
                    0,
                    "--kafka-port",
                    0,
                    "--http-port",
                    0)
                .errorLine(1))
        .contains("the data folder", "is in use");

    first.kill();
    Server second = cluster.startExchange("--instruments", instruments);

    try (var orders = new Orders(second.connect())) {
      assertThat(orders.book()).containsExactly("4:5@99", "3:6@101", "1:10@101", "2:10@101");
      assertThat(orders.place(6, SIDE_BUY, 7, 101)).containsExactly("6@101", "1@101");
    }
    await().atMost(PATIENCE).until(() -> tradeFeed(second).contains("3"));
    assertThat(tradeFeed(second)).containsExactly("1", "2", "3");
    assertThat(second.stop().status()).isZero();
  }

  @Test
  void theInstrumentsFileChangesTermsButDoesNotUndoADelisting() throws IOException {
    String gone = SharedExchange.unique("GONE");
    String fine = SharedExchange.unique("FINE");
    Map<String, String> shared = Map.of("OUTCRY_SERVER", SharedExchange.get().grpc());
    Run.outcryWith(shared, "list", gone).lines();
    Run.outcryWith(shared, "delist", gone).lines();
    Run.outcryWith(shared, "list", fine, "--tick", "0.00000001", "--lot", "0.00000001").lines();
    Path file =
        Files.writeString(
            folder.resolve("list.yaml"),
            "[{symbol: %s, tick: 0.01, lot: 1}, {symbol: %s, tick: 0.00000001, lot: 0.00000001, taker_fee_ppm: 7}]"
                .formatted(gone, fine));

    Server gateway =
        cluster.start(
            "gateway", "--kafka", SharedExchange.get().kafka(), "--port", 0, "--instruments", file);

    try (OutcryClient client = gateway.connect()) {
      assertThat(client.instrument(gone).getDelisted()).isTrue();
      assertThat(client.instrument(fine).getInstrument().getTakerFeePpm()).isEqualTo(7);
    }
    assertThat(gateway.stop().err())
        .contains(gone + " stays delisted", "The largest order in " + fine + " is 922.337");
  }

  @Test
  void theDemoTradesAndItsSuggestionsWork() {
    Server demo = cluster.start("demo", "--port", 0, "--kafka-port", 0, "--http-port", 0);

    await().atMost(PATIENCE).until(() -> !tradeFeed(demo).isEmpty());
    List<String> suggestions =
        demo.output().lines().filter(line -> line.startsWith("  ./outcry ")).toList();
    assertThat(suggestions).hasSize(6);
    for (String suggestion : suggestions) {
      String ending = suggestion.contains(" feed ") ? " --from-beginning --until-end" : "";
      String[] words = (suggestion.replace("  ./outcry ", "") + ending).split(" ");
      assertThat(Run.outcry((Object[]) words).lines()).isNotEmpty();
    }
    assertThat(Run.outcry("status", "--server", demo.grpc()).lines())
        .as("the partitions of an exchange that is alone")
        .filteredOn(line -> line.matches(" *\\d+ +\\S+/\\d+ .*"))
        .hasSize(1);
    assertThat(demo.log()).doesNotContain("WARN", "ERROR");
    assertThat(folder).isDirectoryContaining("glob:**/outcry-demo-*");
    assertThat(demo.stop().status()).isZero();
    assertThat(folder).isDirectoryNotContaining("glob:**/outcry-demo-*");
  }

  /** The trade ids on the public feed. */
  private static List<String> tradeFeed(Server exchange) {
    List<String> rows =
        Run.outcry("feed", "trades", "--kafka", exchange.kafka(), "--from-beginning", "--until-end")
            .lines();
    int column = Arrays.asList(rows.get(0).split(",")).indexOf("trade_id");
    return rows.stream().skip(1).map(row -> row.split(",")[column]).toList();
  }

  private static int status(int port, String check) throws IOException {
    URI address = URI.create("http://127.0.0.1:" + port + "/health/" + check);
    var request = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
    try {
      return request.getResponseCode();
    } finally {
      request.disconnect();
    }
  }
}
