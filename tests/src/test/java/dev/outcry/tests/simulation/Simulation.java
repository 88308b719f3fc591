package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.history.write.HistoryRetention;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.matcher.link.LinkListener;
import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.recorder.RecorderNode;
import dev.outcry.runtime.Node;
import dev.outcry.sequencer.AppendListener;
import dev.outcry.sequencer.SequencerNode;
import dev.outcry.server.process.Ports;
import dev.outcry.v1.NodeRole;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One seeded run of a whole cluster and its clients: a storm of faults, then a calm to finish in,
 * and in half of the runs a trial of one lasting fault. The nodes are the product's own. Only
 * Kafka, the database, the network and the platform are simulated.
 */
final class Simulation {
  /** What a run did. Two runs of one seed have equal ones. */
  record Trace(List<Long> digests, long endMs, Map<Fault, Integer> faults) {}

  private static final long CALM_MS = 60_000;
  private static final int NODES_OF_A_ROLE = 3;
  private static final int RECORDERS = 2;
  private static final long SNAPSHOT_INTERVAL = 60;
  private static final int LEASE_MS = 2000;
  private static final long AMPLE_MEMORY_BYTES = 1 << 30;
  private static final Map<Fault, Fault> DURING_MOVE =
      Map.of(
          Fault.SEQUENCER_CRASH, Fault.SEQUENCER_DIED_DURING_MOVE,
          Fault.MATCHER_CRASH, Fault.MATCHER_DIED_DURING_MOVE,
          Fault.GATEWAY_CRASH, Fault.GATEWAY_DIED_DURING_MOVE);

  private final World world;
  private final Truth truth;
  private final SimulatedKafka kafka;
  private final RetentionPolicy retention;
  private final HistoryCheck history;
  private final ProgressTrial trial;

  /** Without links, as when matchers have no certificate, gateways read their events from Kafka. */
  private final boolean linked;

  private final List<Host<MatcherNode>> matchers = new ArrayList<>();
  private final List<Client<?>> clients = new ArrayList<>();
  private @Nullable JournalException halt;

  private Simulation(long seed) {
    world = new World(seed);
    truth = new Truth(world);
    kafka = new SimulatedKafka(world, truth);
    retention = world.pick(DeletionCheck.POLICIES);
    world.addActor(() -> check(halt == null, "a matcher stopped a sound partition", halt));
    history = new HistoryCheck(world, truth, kafka, addRecorders());
    world.addActor(new ForeignWriter(world, kafka)::step);
    linked = world.chance(0.9);
    var stage = new Client.Stage(world, truth, addServers());
    trial = new ProgressTrial(stage, linked);
    addClients(stage);
  }

  /** Runs a seed, and throws an AssertionError that names it if a promise is broken. */
  static Trace run(long seed) {
    Simulation simulation = new Simulation(seed);
    try {
      return simulation.run();
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(
          "seed %s fails at %s ms: %s".formatted(seed, simulation.world.nowMs(), e.getMessage()),
          e);
    }
  }

  private Trace run() {
    runUntilSettled();
    if (world.endsInTrial) {
      trial.start();
      runUntilSettled();
    }
    history.run();
    List<Long> digests =
        IntStream.range(0, World.PARTITIONS).mapToObj(p -> truth.of(p).digest()).toList();
    return new Trace(digests, world.nowMs(), world.faults);
  }

  private void runUntilSettled() {
    while (world.isStormy() || trial.isRunning() || !unfinished().isEmpty()) {
      if (world.nowMs() > world.stormMs + CALM_MS) {
        throw new AssertionError(
            "the faults have stopped, yet these never finish: " + unfinished());
      }
      boolean moving = truth.checkMoney();
      Map<Fault, Integer> before = new EnumMap<>(world.faults);
      world.tick();
      DURING_MOVE.forEach(
          (crash, fault) ->
              world.countIf(
                  moving && !Objects.equals(before.get(crash), world.faults.get(crash)), fault));
    }
  }

  private List<Host<GatewayProgram>> addServers() {
    SimulatedNetwork network = new SimulatedNetwork(world);
    SimulatedEventLinks events = new SimulatedEventLinks(world);
    long memoryBudgetBytes =
        world.chance(0.2) ? world.between(30_000, 120_000) : AMPLE_MEMORY_BYTES;
    List<Host<GatewayProgram>> gateways = new ArrayList<>();
    for (int i = 0; i < NODES_OF_A_ROLE; i++) {
      String address = "sequencer" + i + ":1";
      String matcher = "matcher" + i + ":1";
      new Host<>(
          world,
          kafka,
          NodeRole.NODE_ROLE_SEQUENCER,
          journal -> startSequencer(journal, network.listener(journal.process, address)));
      matchers.add(
          new Host<>(
              world,
              kafka,
              NodeRole.NODE_ROLE_MATCHER,
              journal ->
                  startMatcher(
                      journal,
                      linked ? events.listener(journal.process, matcher) : LinkListener.NONE)));
      gateways.add(
          new Host<>(
              world,
              kafka,
              NodeRole.NODE_ROLE_GATEWAY,
              journal -> new GatewayProgram(journal, network, events, memoryBudgetBytes)));
    }
    return gateways;
  }

  private SimulatedHistory addRecorders() {
    // As if one had run before, or the log could be pruned while every recorder fails to start.
    for (int partition = 0; partition < World.PARTITIONS; partition++) {
      kafka.append(StoredPositions.recordedRecord(partition, OptionalLong.of(0)));
    }
    SimulatedHistory database = new SimulatedHistory(world);
    for (int i = 0; i < RECORDERS; i++) {
      new Host<>(
          world,
          kafka,
          NodeRole.NODE_ROLE_RECORDER,
          journal ->
              new RecorderNode(
                  new NodeContext(journal, journal.process),
                  database.connect(journal.process),
                  HistoryRetention.FOR_EVER));
    }
    return database;
  }

  private SequencerNode startSequencer(SimulatedJournal journal, AppendListener listener) {
    return launch(
        port ->
            new SequencerNode(
                new NodeContext(journal, journal.process), listener, SNAPSHOT_INTERVAL));
  }

  private static <N> N launch(Ports.Listener<N> node) {
    return Ports.listen("simulated", 0, "", node);
  }

  private MatcherNode startMatcher(SimulatedJournal journal, LinkListener listener) {
    // A standby that keeps few events serves no gateway, and is reloaded when it takes over.
    long keptEventBytes =
        world.endsInTrial ? ProgressTrial.KEPT_EVENT_BYTES : world.pick(List.of(0, 8000, 1 << 20));
    MatcherNode node =
        launch(
            port ->
                new MatcherNode(
                    new NodeContext(journal, journal.process),
                    listener,
                    keptEventBytes,
                    retention));
    node.halted().thenAccept(cause -> halt = journal.isSabotaged() ? halt : cause);
    return node;
  }

  private void addClients(Client.Stage stage) {
    Caller caller = new Caller(stage);
    world.addActor(caller::step);
    clients.addAll(
        List.of(
            new ResumingTrader(stage, 0),
            new ResumingTrader(stage, LEASE_MS),
            new PlainTrader(stage, 0),
            new PlainTrader(stage, LEASE_MS),
            new StrayTrader(stage),
            new Treasurer(stage),
            new Treasurer(stage),
            new MoneyAuditor(stage),
            new TradeWatcher(stage),
            new DepthWatcher(stage)));
    for (Client<?> client : clients) {
      world.addActor(
          () -> {
            if (caller.hasListed()) {
              client.step();
            }
          });
    }
    clients.add(caller);
  }

  private List<String> unfinished() {
    List<String> names = new ArrayList<>();
    clients.stream()
        .filter(client -> !client.isFinished())
        .forEach(client -> names.add(client.getClass().getSimpleName()));
    if (truth.checkMoney()) {
      names.add("moves");
    }
    if (!matchers.stream()
        .allMatch(host -> host.node().filter(node -> host.journal().isCaughtUp()).isPresent())) {
      names.add("replicas");
    }
    if (!world.hosts.stream().allMatch(host -> host.node().filter(Node::isReady).isPresent())) {
      names.add("readiness");
    }
    if (!history.hasCaughtUp()) {
      names.add("history");
    }
    for (int partition = 0; partition < World.PARTITIONS; partition++) {
      if (!truth.of(partition).isFullyPublished()) {
        names.add("feeds of partition " + partition);
      }
    }
    return names;
  }
}
