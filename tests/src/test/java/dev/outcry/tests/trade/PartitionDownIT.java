package dev.outcry.tests.trade;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.OutcryClient;
import dev.outcry.client.PartialResultException;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.PartialResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class PartitionDownIT {
  private Server exchange;

  @Test
  void aCallForEveryInstrumentSaysHowFarItGotAndItsKeyFinishesIt(@TempDir Path folder) {
    try (Cluster cluster = new Cluster(folder)) {
      // With so long a session the frozen matcher keeps its partition, and at that address the
      // gateway cannot reach the standby.
      Object[] flags = {
        "--partitions", 2, "--session-timeout-ms", 300_000, "--advertised-host", "127.0.0.2"
      };
      cluster.startBroker();
      cluster.startSequencer("--partitions", 2);
      exchange = cluster.startGateway("--partitions", 2);
      cluster.startMatcher(flags).awaitReady();
      Server second = cluster.startMatcher(flags);
      for (String symbol : List.of("AAA", "BBB")) {
        run("list " + symbol).lines();
        run("buy " + symbol + " 1 --price 5 --id 1").lines();
        run("buy " + symbol + " 1 --price 5 --account bob").lines();
      }
      await().atMost(PATIENCE).until(() -> second.log().matches("(?s).*owns partitions \\[\\d].*"));
      int down = second.log().contains("owns partitions [0]") ? 0 : 1;
      String stalled = down == 0 ? "AAA" : "BBB";
      String running = down == 0 ? "BBB" : "AAA";
      second.pause();
      // The first matcher may go on publishing for a moment after the handover.
      await().atMost(PATIENCE).until(() -> isDown(stalled));

      var cancelAll = CompletableFuture.supplyAsync(() -> run("cancel-all --idempotency-key k"));
      try (OutcryClient client = impatient(10)) {
        PartialResult result =
            catchThrowableOfType(PartialResultException.class, client.account("bob")::suspend)
                .result();
        assertThat(result.getCancelled()).isOne();
        assertThat(result.getUnansweredPartitionsList()).containsExactly(down);
        assertThat(result.getUnansweredSymbolsList()).containsExactly(stalled);
      }
      assertThat(cancelAll.join().errorLine(1))
          .contains(
              "cancelled 1 order on the 1 of 2 partitions that answered",
              "no answer from partition %d (%s)".formatted(down, stalled),
              "repeat it with idempotency key k");

      run("buy " + running + " 1 --price 5 --id 2").lines();
      second.resume();

      assertThat(run("cancel-all --idempotency-key k").lines())
          .containsExactly("cancelled 2 orders");
      assertThat(run("orders").lines()).hasSize(2).last().asString().startsWith(running);
    }
  }

  private boolean isDown(String symbol) {
    try (OutcryClient client = impatient(2)) {
      return catchThrowableOfType(
              RuntimeException.class, () -> client.account("me").openOrders(symbol))
          != null;
    }
  }

  private OutcryClient impatient(int seconds) {
    return OutcryClient.builder()
        .gateways(List.of(exchange.grpc()))
        .timeout(Duration.ofSeconds(seconds))
        .connect();
  }

  private Run run(String command) {
    return Run.outcryWith(Map.of("OUTCRY_SERVER", exchange.grpc()), (Object[]) command.split(" "));
  }
}
