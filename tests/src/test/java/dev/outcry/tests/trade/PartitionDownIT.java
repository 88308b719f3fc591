package dev.outcry.tests.trade;

import static dev.outcry.tests.cluster.Endpoints.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.OutcryClient;
import dev.outcry.client.PartialResultException;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import dev.outcry.v1.PartialResult;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class PartitionDownIT {
  private static final String GROUP = KafkaJournal.groupOf("matcher");
  private static final Pattern LAST_OWNED = Pattern.compile("(?s).*owns partitions \\[(\\d)].*");

  private Server exchange;

  @Test
  void aCallForEveryInstrumentSaysHowFarItGotAndItsKeyFinishesIt(
      @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder) {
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
      int down = freezeAsOwner(second, cluster);
      String stalled = down == 0 ? "AAA" : "BBB";
      String running = down == 0 ? "BBB" : "AAA";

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

  /**
   * Freezes a matcher while it owns one partition, and returns which. A rebalance that it has
   * already joined can still give that partition away, so then it is woken for another try.
   */
  private int freezeAsOwner(Server matcher, Cluster cluster) {
    try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", cluster.kafka()))) {
      Callable<Integer> attempt =
          () -> {
            Matcher owned = LAST_OWNED.matcher(matcher.log());
            if (!owned.matches() || !isSharedEvenly(admin)) {
              return null;
            }
            int partition = Integer.parseInt(owned.group(1));
            matcher.pause();
            if (isDown(partition == 0 ? "AAA" : "BBB") && isSharedEvenly(admin)) {
              return partition;
            }
            matcher.resume();
            return null;
          };
      return await().atMost(PATIENCE).until(attempt, Objects::nonNull);
    }
  }

  private static boolean isSharedEvenly(Admin admin)
      throws ExecutionException, InterruptedException {
    ConsumerGroupDescription group =
        admin.describeConsumerGroups(List.of(GROUP)).describedGroups().get(GROUP).get();
    return group.groupState() == GroupState.STABLE
        && group.members().stream()
            .allMatch(each -> each.assignment().topicPartitions().size() == 1);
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
