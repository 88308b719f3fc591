package dev.outcry.tests.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.HistoryRange;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.GetDepthResponse;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A replay and the simulated traders, while their exchange is killed and started again. */
class OutageIT {
  @TempDir Path folder;

  @Test
  void bothCarryOn() throws IOException {
    Path file = Files.writeString(folder.resolve("orders.csv"), randomOrders(4000));
    try (var cluster = new Cluster(folder)) {
      Server exchange = cluster.startExchange();
      Server traders = cluster.start("simulate", "--server", exchange.grpc()).awaitReady();
      Server replay =
          cluster.start(
              "replay", file, "--server", exchange.grpc(), "--rate", 1000, "--print", "trades");
      await().atMost(Endpoints.PATIENCE).until(() -> replay.output().lines().count() > 100);
      exchange.kill().restart().awaitReady();

      Run served = replay.awaitExit();
      assertThat(served.lines()).isEqualTo(Run.outcry("replay", file, "--print", "trades").lines());
      assertThat(served.err()).contains("lost the exchange", "carrying on");

      try (OutcryClient client = exchange.connect()) {
        // The recorder died too, perhaps in the middle of a write to SQLite.
        assertThat(recordedTrades(client))
            .isEqualTo(served.lines().stream().skip(1).map(OutageIT::termsOf).sorted().toList());
        long sequence = client.market("ACME").depth(1).getSequence();
        await()
            .atMost(Endpoints.PATIENCE)
            .until(() -> client.market("ACME").depth(1).getSequence() > sequence + 20);
        GetDepthResponse top = client.market("ACME").depth(1);
        assertThat(top.getBids(0).getPrice()).isBetween(99_00L, 101_00L);
        assertThat(top.getAsks(0).getPrice()).isBetween(99_00L, 101_00L);
      }
      assertThat(traders.isAlive()).isTrue();
    }
  }

  private static List<String> recordedTrades(OutcryClient client) {
    return Stream.of("S0", "S1", "S2")
        .flatMap(symbol -> client.history().trades(symbol, HistoryRange.ALL).stream())
        .map(
            trade ->
                "%s,%s,%s"
                    .formatted(
                        trade.getSymbol(),
                        BigDecimal.valueOf(trade.getPrice(), trade.getPriceScale()),
                        trade.getQuantity()))
        .sorted()
        .toList();
  }

  /** Returns a printed trade's symbol, price and quantity. */
  private static String termsOf(String line) {
    return String.join(",", List.of(line.split(",")).subList(0, 3));
  }

  private static String randomOrders(int count) {
    Random random = new Random(1);
    StringBuilder file = new StringBuilder("symbol,id,side,price,quantity\n");
    for (int i = 0; i < count; i++) {
      String side = random.nextBoolean() ? "buy" : "sell";
      file.append(
          "S%s,order number %s,%s,%s,%s\n"
              .formatted(
                  random.nextInt(3), i, side, 95 + random.nextInt(10), 1 + random.nextInt(9)));
    }
    return file.toString();
  }
}
