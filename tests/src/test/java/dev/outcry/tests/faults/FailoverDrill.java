package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static dev.outcry.sequencer.SequencerSettings.DEFAULT_SNAPSHOT_INTERVAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.coordinator.group.GroupCoordinatorConfig;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times failovers, planned handovers and a restart, as a client feels them. */
@Command(
    name = "failover",
    showDefaultValues = true,
    description = {
      "Times failover, planned handover and a restart with many resting orders.",
      "The ratio is the highest of time over target, so under 1 meets them all."
    })
final class FailoverDrill extends Drill.InFolder {
  private enum Part {
    OWN_BROKER,
    DEFAULT_BROKER,
    RESTART
  }

  private static final Duration FAILOVER = Duration.ofSeconds(3);
  private static final Duration HANDOVER = Duration.ofMillis(500);
  private static final Duration RESTART = Duration.ofSeconds(10);
  private static final Duration SETTLE = Duration.ofSeconds(1);
  private static final int REQUESTS_PER_SECOND = 1000;

  @Option(names = "--rounds", paramLabel = "N", description = "Times each case; the worst counts.")
  int rounds = 1;

  @Option(names = "--orders", paramLabel = "N", description = "Resting orders at the restart.")
  int orders = 1_000_000;

  @Option(
      names = "--parts",
      paramLabel = "PART",
      split = ",",
      description = "Any of ${COMPLETION-CANDIDATES}.")
  List<Part> parts = List.of(Part.values());

  private double worstRatio;

  @Override
  double run(Path folder) throws IOException {
    print("%-58s %8s %8s", "longest wait for an outcome", "ms", "target");
    for (Part part : parts) {
      try (var cluster = Cluster.atFullSpeed(Files.createTempDirectory(folder, part.name()))) {
        switch (part) {
          case OWN_BROKER -> underLoad(cluster, cluster.startBroker(), this::onOwnBroker);
          case DEFAULT_BROKER -> underLoad(cluster, defaultBroker(cluster), this::onDefaultBroker);
          case RESTART -> restart(cluster);
        }
      }
    }
    return worstRatio;
  }

  private static Server defaultBroker(Cluster cluster) {
    return cluster.startBroker(
        "--override=group.min.session.timeout.ms=6000",
        "--override=group.initial.rebalance.delay.ms=3000",
        "--override=group.coordinator.append.linger.ms="
            + GroupCoordinatorConfig.GROUP_COORDINATOR_APPEND_LINGER_MS_DEFAULT);
  }

  private static void underLoad(Cluster cluster, Server broker, BiConsumer<Exchange, Trial> cases) {
    try (var exchange = new Exchange(cluster, List.of(broker), 2, DEFAULT_SNAPSHOT_INTERVAL);
        var trial = Trial.withoutMoney(exchange, REQUESTS_PER_SECOND, 1)) {
      cases.accept(exchange, trial);
      trial.judge();
    }
  }

  private void onOwnBroker(Exchange exchange, Trial trial) {
    for (Role role : Role.NODES) {
      report("SIGTERM to a " + role, worstWait(exchange, trial, role, Server::stop), HANDOVER);
    }
    for (Role role : Role.NODES) {
      report("kill -9 of a " + role, worstWait(exchange, trial, role, Server::kill), FAILOVER);
    }
  }

  /** Gateways are in no group, so these settings do not touch them. */
  private void onDefaultBroker(Exchange exchange, Trial trial) {
    for (Role role : List.of(Role.SEQUENCER, Role.MATCHER)) {
      Duration wait = worstWait(exchange, trial, role, Server::kill);
      print("%-58s %,8d", "kill -9 of a " + role + ", default group settings", wait.toMillis());
    }
  }

  private Duration worstWait(Exchange exchange, Trial trial, Role role, Consumer<Server> harm) {
    List<Duration> waits = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      exchange.awaitWhole();
      trial.load.awaitTradingFor(SETTLE);
      Server victim = trial.serving(role, round % DEFAULT_PARTITIONS);
      trial.load.takeLongestWait();
      harm.accept(victim);
      trial.load.awaitTradingFor(SETTLE);
      waits.add(trial.load.takeLongestWait());
      victim.restart();
    }
    return Collections.max(waits);
  }

  /** The log ends just short of its second snapshot, which is the most that a restart replays. */
  private void restart(Cluster cluster) {
    List<Server> broker = List.of(cluster.startBroker());
    try (var exchange = new Exchange(cluster, broker, 1, DEFAULT_SNAPSHOT_INTERVAL);
        OutcryClient client = exchange.connect()) {
      Market market = Load.list(client, Load.plain(1)).get(0);
      Flood flood = new Flood(client, List.of(market));
      flood.rest(orders);
      while (flood.answered() < DEFAULT_SNAPSHOT_INTERVAL * 19 / 10) {
        flood.churn();
      }
      flood.flush();

      List<Server> nodes = Role.NODES.stream().flatMap(r -> exchange.all(r).stream()).toList();
      nodes.forEach(Server::kill);
      long startNs = System.nanoTime();
      nodes.forEach(Server::restart);
      flood.churn();
      flood.flush();
      Duration wait = Duration.ofNanos(System.nanoTime() - startNs);

      AtomicLong resting = new AtomicLong();
      client.forEachRestingOrder(market.symbol(), order -> resting.incrementAndGet());
      assertThat(resting).hasValue(orders);
      report("restart of every role, %,d resting orders".formatted(orders), wait, RESTART);
    }
  }

  private void report(String name, Duration wait, Duration target) {
    print("%-58s %,8d %,8d", name, wait.toMillis(), target.toMillis());
    worstRatio = Math.max(worstRatio, (double) wait.toNanos() / target.toNanos());
  }
}
