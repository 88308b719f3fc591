package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.bench.history.PostgresServer;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Janitor;
import dev.outcry.tests.cluster.LoopDisk;
import dev.outcry.tests.cluster.Network;
import dev.outcry.tests.cluster.Server;
import dev.outcry.tests.history.TestDatabase;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.PartitionStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Seeded faults on three brokers and two of each role. */
@Command(
    name = "chaos",
    showDefaultValues = true,
    description = {
      "Harms three brokers, two of each role, their links, disks and database under funded load, then compares with a replay and with its own count of the money.",
      "Network namespaces and a full disk need root. A fault has stalled if trading waited for its heal.",
      "The ratio is the trades heard over those of the replay: any difference fails the run."
    })
final class ChaosDrill extends Drill.InFolder {
  private static final int BROKERS = 3;
  private static final int FAULTS_PER_TABLE = 50;
  private static final long RESERVE_BYTES = 3L << 30;

  /**
   * A broker that has crashed checks each partition's last segment, so these set how long it takes.
   */
  private static final long SEGMENT_BYTES = 16 << 20;

  // Some faults end before anything has noticed them, and some after the session timeout.
  private static final int LEAST_HOLD_MS = 200;
  private static final int MOST_HOLD_MS = 3500;
  private static final Duration STALL = Duration.ofSeconds(15);
  private static final Duration SETTLE = Duration.ofMillis(500);
  private static final Duration WARM_UP = Duration.ofSeconds(10);

  @Option(names = "--faults", paramLabel = "N", description = "How many faults.")
  int faults = 300;

  @Option(names = "--seed", paramLabel = "N", description = "Chooses the faults and the orders.")
  long seed = 1;

  @Option(names = "--rate", paramLabel = "N", description = "Funded requests a second.")
  int rate = 10_000;

  @Option(
      names = "--burst-ms",
      paramLabel = "N",
      description = "How often they are sent. Longer leaves more CPU for restarts.")
  int burstMs = 50;

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Only the kinds of fault with this in their names.")
  Pattern only = Pattern.compile("");

  @Option(
      names = "--history",
      negatable = true,
      defaultValue = "true",
      fallbackValue = "true",
      description = "Add PostgreSQL and two recorders, and harm them too.")
  boolean history;

  @Option(names = "--proxies", description = "Harm links with proxies, even as root.")
  boolean proxies;

  private final PauseTable table = new PauseTable();
  private final HistoryTotals totals = new HistoryTotals();

  @Override
  double run(Path folder) throws IOException, SQLException {
    try (var janitor = new Janitor();
        Network network = network(folder, proxies);
        PostgresServer postgres = startDatabase(network)) {
      // Nodes are restarted too often for the optimising compiler to repay its cost.
      List<String> jvmOptions = new ArrayList<>(Cluster.QUICK_START);
      jvmOptions.addAll(List.of("-Xmx512m", "-XX:ReservedCodeCacheSize=128m"));
      var cluster = new Cluster(folder, thisBuild(), jvmOptions, network::addHost);
      List<LoopDisk> disks = mountDisks(cluster, janitor);
      DatabaseSettings database = postgres == null ? null : postgres.newDatabase();
      List<String> flags = database == null ? List.of() : TestDatabase.flags(database, folder);
      var settings = new Load.Settings(rate, Duration.ofMillis(burstMs), seed);
      List<Server> brokers = cluster.startBrokers(BROKERS);
      try (var exchange = new Exchange(cluster, brokers, 2, 2L * rate, flags);
          var trial = Trial.withMoney(exchange, settings, totals)) {
        exchange.journal().limitSegments(SEGMENT_BYTES, Duration.ofDays(7));
        List<Fault> kinds = kinds(exchange, trial, new NetworkFaults(exchange, network));
        if (!disks.isEmpty()) {
          kinds.add(ProcessFaults.fullDisk(broker -> disks.get(brokers.indexOf(broker))));
        }
        if (postgres != null) {
          kinds.add(ProcessFaults.databaseOutage(postgres));
        }
        kinds.removeIf(kind -> !only.matcher(kind.name()).find());
        assertThat(kinds).as("the kinds of fault that match --only").isNotEmpty();
        try {
          harm(exchange, trial, kinds, folder);
        } finally {
          printTable(trial);
        }
        judge(trial, database);
        print("The sequencers made %,d claims.", exchange.countClaims());
      }
    }
    return 1;
  }

  private @Nullable PostgresServer startDatabase(Network network) throws IOException {
    Optional<Path> programs = PostgresServer.findPrograms();
    if (history && programs.isEmpty()) {
      print("Skipping the recorders and their database, since PostgreSQL is not installed.");
    }
    return history && programs.isPresent()
        ? new PostgresServer(programs.orElseThrow(), network.client().name())
        : null;
  }

  private static List<LoopDisk> mountDisks(Cluster cluster, Janitor janitor) {
    List<LoopDisk> disks = new ArrayList<>();
    for (int id = 1; id <= BROKERS; id++) {
      var disk = new LoopDisk(cluster.brokerData(id));
      Optional<String> refusal = disk.mount(janitor);
      if (refusal.isPresent()) {
        print("Skipping the full disk, which needs root: %s", refusal.orElseThrow());
        return List.of();
      }
      disks.add(disk);
    }
    return disks;
  }

  private static List<Fault> kinds(Exchange exchange, Trial trial, NetworkFaults links) {
    List<Fault> kinds = new ArrayList<>();
    for (Role role : exchange.roles()) {
      Collections.addAll(
          kinds,
          ProcessFaults.kill(role),
          ProcessFaults.freeze(role),
          ProcessFaults.stop(role),
          links.cutFromAll(role));
      if (role != Role.BROKER) {
        kinds.add(ProcessFaults.drain(role, trial.client));
      }
      if (role != Role.RECORDER) {
        Collections.addAll(
            kinds,
            ProcessFaults.killAll(exchange, role),
            links.cutOneWay(role),
            links.cutFromOneBroker(role),
            links.slow(role));
      }
    }
    for (Role role : Role.NODES) {
      kinds.add(links.cutFromKafka(role));
    }
    Collections.addAll(
        kinds,
        links.cutFromGateways(Role.SEQUENCER),
        links.cutFromGateways(Role.MATCHER),
        links.oneGatewayFromSequencer(),
        links.allMatchersFromGateways(),
        links.gatewayFromClient());
    return kinds;
  }

  /** Goes through all the kinds in a new order each time. The quick ones come twice as often. */
  private void harm(Exchange exchange, Trial trial, List<Fault> kinds, Path folder) {
    var timer = new FaultTimer(trial.meter, exchange::awaitWhole, STALL, SETTLE);
    var random = new Random(seed);
    List<Fault> round = new ArrayList<>(kinds);
    kinds.stream().filter(kind -> !kind.ends() && kind.role() != Role.BROKER).forEach(round::add);
    trial.meter.awaitTradingFor(WARM_UP);
    long startNs = System.nanoTime();
    for (int done = 0; done < faults; done++) {
      if (done % round.size() == 0) {
        Collections.shuffle(round, random);
      }
      if (done > 0 && done % FAULTS_PER_TABLE == 0) {
        printTable(trial);
      }
      Fault fault = round.get(done % round.size());
      int partition = random.nextInt(DEFAULT_PARTITIONS);
      int holdMs = fault.ends() ? LEAST_HOLD_MS : random.nextInt(LEAST_HOLD_MS, MOST_HOLD_MS);
      Server victim = trial.serving(fault.role(), partition);
      // Before the fault, so that a failure shows which it was.
      System.err.printf(
          "%3d at %4d s  %-32s partition %d, %-11s held %4d ms: ",
          done + 1,
          Duration.ofNanos(System.nanoTime() - startNs).toSeconds(),
          fault.name(),
          partition,
          victim.name(),
          holdMs);
      FaultTimer.Result result = timer.time(fault, victim, partition, Duration.ofMillis(holdMs));
      table.add(fault, result);
      System.err.printf(
          "pause %5d, at the heal %5d, whole after %5d%s%n",
          result.pause().toMillis(),
          result.pauseAtHeal().toMillis(),
          result.recovery().toMillis(),
          result.stalled() ? "  STALLED" : "");
      assertThat(folder.toFile().getUsableSpace()).as("free disk").isGreaterThan(RESERVE_BYTES);
    }
  }

  private void printTable(Trial trial) {
    Load.Totals load = trial.load.totals();
    print("%n%s%,d requests so far, %,d funded a second%n", table, load.requests(), load.rate());
  }

  private void judge(Trial trial, @Nullable DatabaseSettings database) throws SQLException {
    Trial.Verdict verdict = trial.judge();
    System.out.print(verdict.audit());
    MoneyTrial.Totals money = verdict.money().orElseThrow();
    assertThat(money.moves()).as("moves between partitions").isGreaterThan(10L * faults);
    print(
        "%,d movements, %,d moves between partitions, %,d requests short of money, %,d reconciliations",
        money.movements(),
        money.moves(),
        verdict.load().refusedForMoney(),
        money.reconciliations());
    if (database != null) {
      awaitRecorders(trial);
      totals.assertRecorded(database, trial.client);
      print("The history's orders, fills, candles and ledger add up to what was heard.");
    }
    print(
        "%d faults, %,d requests, %,d funded a second, %,d trades: nothing lost or doubled",
        faults, verdict.load().requests(), verdict.load().rate(), verdict.trades());
  }

  /**
   * Trading never waits for the recorders, and nor do the faults, so on few cores they can be far
   * behind by now. They may take any time as long as they gain.
   */
  private static void awaitRecorders(Trial trial) {
    for (long lag = recorderLag(trial); lag > 1000; ) {
      print("The recorders are %,d records behind.", lag);
      long before = lag;
      lag =
          Exchange.patiently("the recorders' progress")
              .pollDelay(Duration.ofSeconds(10))
              .until(() -> recorderLag(trial), now -> now < before);
    }
    trial.awaitRecording();
  }

  private static long recorderLag(Trial trial) {
    return trial.client.clusterStatus().getNodesList().stream()
        .filter(node -> node.getRole() == NodeRole.NODE_ROLE_RECORDER)
        .flatMap(node -> node.getPartitionsList().stream())
        .mapToLong(PartitionStatus::getLag)
        .sum();
  }
}
