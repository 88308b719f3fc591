package dev.outcry.tests.released;

import static dev.outcry.tests.cluster.Run.outcry;
import static dev.outcry.tests.cluster.Run.outcryWith;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.History;
import dev.outcry.client.HistoryList;
import dev.outcry.client.HistoryRange;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.InProcess;
import dev.outcry.v1.Fill;
import dev.outcry.v1.FillRecord;
import dev.outcry.v1.HistoryCoverage;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A data folder that a release wrote must open whole, on whichever Kafka is embedded by then. Each
 * archive also holds the secrets of its two keys, which open nothing else.
 */
class ReleasedDataIT {
  private static final Path ARCHIVES = Path.of("src/test/released").toAbsolutePath();

  static List<Path> archives() throws IOException {
    try (Stream<Path> files = Files.list(ARCHIVES)) {
      return files.filter(file -> file.toString().endsWith(".tar.gz")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("archives")
  void itsInstrumentsOrdersPositionsKeysAndHistoryAreAllThere(Path archive, @TempDir Path folder)
      throws Exception {
    tar(folder, "-xzf", archive.toString());
    try (InProcess exchange = start(folder);
        OutcryClient anyone = exchange.connect();
        OutcryClient alice = anyone.withApiKey(Files.readString(folder.resolve("live")));
        OutcryClient gone = anyone.withApiKey(Files.readString(folder.resolve("revoked")))) {
      assertThatThrownBy(anyone::instruments).hasMessageContaining("key");
      assertThatThrownBy(gone::instruments).hasMessageContaining("key");
      assertThat(alice.instruments()).hasSize(2);
      assertThat(alice.instrument("OIL").getInstrument().getTick()).isEqualTo(25);
      assertThat(alice.account("alice").openOrders())
          .extracting(Order::getSymbol, Order::getOrderId, Order::getOpen, Order::getStopPrice)
          .containsExactly(tuple("ACME", 2L, 5L, 10200L), tuple("OIL", 3L, 7L, 0L));
      assertThat(alice.account("alice").position("ACME").orElseThrow().getTakerFees())
          .isEqualTo("0.404");

      // What is left of the iceberg's slice, then the order behind it, then the next slice.
      Market acme = alice.market("ACME");
      assertThat(alice.account("alice").submit(acme.buy("10").limit("101.00")).getFillsList())
          .extracting(Fill::getTradeId, Fill::getQuantity)
          .containsExactly(tuple(2L, 6L), tuple(3L, 3L), tuple(4L, 1L));
      assertHistoryIsWhole(alice.history());
      await().atMost(Endpoints.PATIENCE).until(() -> feed(exchange).size() == 1 + 4);
      assertThat(outcry("audit", "--kafka", exchange.kafka()).lines()).isNotEmpty();
    }
  }

  /** A folder from before there was a database gets its history from its log. */
  private static void assertHistoryIsWhole(History history) {
    HistoryList<OrderRecord> orders = history.orders("alice", "", HistoryRange.ALL);
    assertThat(orders.coverage()).isEqualTo(HistoryCoverage.getDefaultInstance());
    assertThat(orders)
        .map(OrderRecord::getOrder)
        .map(Order::getSymbol, Order::getQuantity, Order::getFilled)
        .containsExactly(
            tuple("ACME", 4L, 4L),
            tuple("ACME", 5L, 0L),
            tuple("OIL", 7L, 0L),
            tuple("ACME", 10L, 10L));
    assertThat(history.fills("alice", "", HistoryRange.ALL))
        .map(FillRecord::getFill)
        .map(Fill::getTradeId, Fill::getFee)
        .containsExactly(
            tuple(1L, "0.404"), tuple(2L, "0.606"), tuple(3L, "0.303"), tuple(4L, "0.101"));
  }

  /** With {@code -Doutcry.record=NAME}, adds an archive of what this build writes. */
  @BeforeAll
  static void recordIfAsked(@TempDir Path folder) throws Exception {
    String name = System.getProperty("outcry.record");
    if (name == null) {
      return;
    }
    try (InProcess exchange = start(folder)) {
      Map<String, String> at =
          Map.of("OUTCRY_SERVER", exchange.grpc(), "OUTCRY_KAFKA", exchange.kafka());
      run(at, "list ACME --tick 0.01 --lot 1 --taker-fee-ppm 1000");
      run(at, "list OIL --tick 0.25 --lot 1");
      run(at, "sell ACME 30 --price 101.00 --display 10 --account bob");
      run(at, "sell ACME 3 --price 101.00 --account carol");
      run(at, "buy ACME 4 --price 101.00 --account alice --id 1");
      run(at, "buy ACME 5 --market --stop 102.00 --account alice --id 2");
      run(at, "sell OIL 7 --price 80.25 --account alice --id 3");
      for (int i = 0; i < 100; i++) {
        // These bring on snapshots.
        run(at, "orders");
      }
      await().atMost(Endpoints.PATIENCE).until(() -> feed(exchange).size() == 1 + 1);
      Files.writeString(
          folder.resolve("live"), run(at, "keys create --role trader --account alice"));
      Files.writeString(
          folder.resolve("revoked"), run(at, "keys create --role operator --name old"));
      String row = run(at, "keys list").lines().filter(l -> l.contains(" old")).findAny().get();
      run(at, "keys revoke " + row.split(" ")[0]);
    }
    Path archive = Files.createFile(ARCHIVES.resolve(name + ".tar.gz"));
    tar(folder, "-czf", archive.toString(), "data", "live", "revoked");
  }

  private static InProcess start(Path folder) {
    return new InProcess(
        Map.of("OUTCRY_PORT", "0", "OUTCRY_KAFKA_PORT", "0", "OUTCRY_HTTP_PORT", "0"),
        "start",
        "--data=" + folder.resolve("data"),
        "--partitions=2",
        "--snapshot-interval=10");
  }

  private static List<String> feed(Endpoints exchange) {
    return outcry("feed", "trades", "--kafka", exchange.kafka(), "--from-beginning", "--until-end")
        .lines();
  }

  private static String run(Map<String, String> environment, String command) {
    return String.join("\n", outcryWith(environment, (Object[]) command.split(" ")).lines());
  }

  private static void tar(Path folder, String... arguments) throws Exception {
    List<String> command = Stream.concat(Stream.of("tar"), Stream.of(arguments)).toList();
    assertThat(new ProcessBuilder(command).directory(folder.toFile()).start().waitFor()).isZero();
  }
}
