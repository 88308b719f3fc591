package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static dev.outcry.sequencer.SequencerSettings.DEFAULT_SNAPSHOT_INTERVAL;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Network;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.coordinator.group.GroupCoordinatorConfig;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times failovers, planned handovers, cuts, snapshots and a restart, as a client feels them. */
@Command(
    name = "failover",
    showDefaultValues = true,
    description = {
      "Times failover, planned handover, network cuts, snapshots and a restart, and compares the CPU of two gateways.",
      "The ratio is the highest of figure over target, so under 1 meets all."
    })
final class FailoverDrill extends Drill.InFolder {
  /** The longest wait that counts as no pause, when work moves between running nodes. */
  static final Duration HANDOVER = Duration.ofMillis(500);

  /** The flags that the {@link FloodCases} need. */
  record Sizes(int orders, int rate, int rounds, Duration warmUp) {}

  private enum Part {
    LARGE_BOOK,
    OWN_BROKER,
    DEFAULT_BROKER,
    CUTS,
    SNAPSHOTS,
    IDLE_GATEWAY,
    RESTART
  }

  private static final Duration FAILOVER = Duration.ofSeconds(1);
  private static final Duration GATEWAY_FAILOVER = Duration.ofSeconds(3);
  private static final Duration SETTLE = Duration.ofSeconds(2);
  private static final int REQUESTS_PER_SECOND = 1000;

  @Option(names = "--rounds", paramLabel = "N", description = "Times each case; the worst counts.")
  int rounds = 1;

  @Option(names = "--orders", paramLabel = "N", description = "Resting orders in a large book.")
  int orders = 1_000_000;

  @Option(names = "--rate", paramLabel = "N", description = "Requests a second to a large book.")
  int rate = 60_000;

  @Option(names = "--warm-up", paramLabel = "SECONDS", description = "Load before each part.")
  int warmUpSeconds = 30;

  @Option(
      names = "--hold",
      paramLabel = "SECONDS",
      description = "How long a fault lasts. The default outlasts a session on a default broker.")
  int holdSeconds = 8;

  @Option(names = "--proxies", description = "Cut links with proxies, even as root.")
  boolean proxies;

  @Option(
      names = "--parts",
      paramLabel = "PART",
      split = ",",
      description = "Any of ${COMPLETION-CANDIDATES}.")
  List<Part> parts = List.of(Part.values());

  @Override
  double run(Path parent) throws IOException {
    var targets = new Targets();
    for (Part part : parts) {
      Path folder = Files.createTempDirectory(parent, part.name());
      switch (part) {
        case LARGE_BOOK -> flood(folder, 2, targets, FloodCases::killMatcher);
        case OWN_BROKER -> onOwnBroker(folder, targets);
        case DEFAULT_BROKER -> onDefaultBroker(folder, targets);
        case CUTS -> cuts(folder, targets);
        case SNAPSHOTS -> flood(folder, 1, targets, FloodCases::snapshots);
        case IDLE_GATEWAY -> flood(folder, 2, targets, FloodCases::idleGateway);
        case RESTART -> flood(folder, 1, targets, c -> c.restart(DEFAULT_SNAPSHOT_INTERVAL));
      }
    }
    return targets.worstRatio();
  }

  private void flood(Path folder, int copies, Targets targets, Consumer<FloodCases> run) {
    try (Exchange exchange = exchange(cluster(folder, HEAP), copies)) {
      var sizes = new Sizes(orders, rate, rounds, Duration.ofSeconds(warmUpSeconds));
      run.accept(new FloodCases(exchange, sizes, targets));
    }
  }

  private void onOwnBroker(Path folder, Targets targets) {
    underLoad(
        exchange(cluster(folder, HEAP), 2),
        (exchange, trial) -> {
          var cases = new ProcessCases(exchange, trial, targets, "");
          cases.timeOwners();
          cases.time(ProcessFaults.kill(Role.GATEWAY), GATEWAY_FAILOVER);
          for (Role role : Role.NODES) {
            cases.time(ProcessFaults.stop(role), HANDOVER);
            cases.time(ProcessFaults.drain(role, trial.client), HANDOVER);
          }
        });
  }

  /** Gateways are in no group, so these settings do not touch them. */
  private void onDefaultBroker(Path folder, Targets targets) {
    underLoad(
        exchange(
            cluster(folder, HEAP),
            2,
            "--override=group.min.session.timeout.ms=6000",
            "--override=group.initial.rebalance.delay.ms=3000",
            "--override=group.coordinator.append.linger.ms="
                + GroupCoordinatorConfig.GROUP_COORDINATOR_APPEND_LINGER_MS_DEFAULT),
        (exchange, trial) ->
            new ProcessCases(exchange, trial, targets, "default group settings, ").timeOwners());
  }

  private void cuts(Path folder, Targets targets) {
    try (Network network = network(folder, proxies)) {
      underLoad(
          exchange(new Cluster(folder, thisBuild(), List.of(HEAP), network::addHost), 2),
          (exchange, trial) -> {
            Duration hold = Duration.ofSeconds(holdSeconds);
            var cases = new CutCases(exchange, network, trial, hold, targets::add);
            for (int round = 0; round < rounds; round++) {
              cases.gatewayFromKafka();
              cases.gatewaysFromSequencer();
              cases.ownerFromKafka(Role.MATCHER);
              cases.ownerFromKafka(Role.SEQUENCER);
              cases.gatewaysFromMatchers();
            }
          });
    }
  }

  private static Exchange exchange(Cluster cluster, int copies, Object... brokerFlags) {
    return new Exchange(
        cluster, List.of(cluster.startBroker(brokerFlags)), copies, DEFAULT_SNAPSHOT_INTERVAL);
  }

  private void underLoad(Exchange exchange, BiConsumer<Exchange, Trial> cases) {
    try (exchange;
        var trial = Trial.withoutMoney(exchange, REQUESTS_PER_SECOND)) {
      trial.meter.awaitTradingFor(Duration.ofSeconds(warmUpSeconds));
      exchange.awaitEven();
      cases.accept(exchange, trial);
      trial.judge();
    }
  }

  /** Times faults of the processes in charge, on one exchange. */
  private final class ProcessCases {
    private final Trial trial;
    private final FaultTimer timer;
    private final Targets targets;
    private final String setting;

    ProcessCases(Exchange exchange, Trial trial, Targets targets, String setting) {
      this.trial = trial;
      this.targets = targets;
      this.setting = setting;
      timer = new FaultTimer(trial.meter, exchange::awaitEven, Endpoints.PATIENCE, SETTLE);
    }

    void timeOwners() {
      for (Role role : List.of(Role.SEQUENCER, Role.MATCHER)) {
        time(ProcessFaults.freeze(role), FAILOVER);
        time(ProcessFaults.kill(role), FAILOVER);
      }
    }

    void time(Fault fault, Duration target) {
      List<Duration> pauses = new ArrayList<>();
      List<Duration> heals = new ArrayList<>();
      for (int round = 0; round < rounds; round++) {
        int partition = round % DEFAULT_PARTITIONS;
        FaultTimer.Result result =
            timer.time(
                fault,
                trial.serving(fault.role(), partition),
                partition,
                Duration.ofSeconds(holdSeconds));
        pauses.add(result.pause());
        heals.add(result.pauseAtHeal());
      }
      targets.add(setting + fault.name(), Collections.max(pauses), target);
      targets.add(setting + fault.name() + ", at its return", Collections.max(heals));
    }
  }
}
