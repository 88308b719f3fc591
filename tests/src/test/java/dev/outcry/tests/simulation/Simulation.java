package dev.outcry.tests.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One seeded run of a whole cluster and its clients: a storm of faults, then a calm to finish in.
 */
final class Simulation {
  /** What a run did. Two runs of one seed have equal ones. */
  record Trace(List<Long> digests, long endMs, Map<Fault, Integer> faults) {}

  private static final long STORM_MS = 10_000;
  private static final long CALM_MS = 60_000;
  private static final int NODES_OF_A_ROLE = 3;
  private static final int LEASE_MS = 2000;

  private final World world;
  private final Truth truth;
  private final Store store;
  private final List<Runnable> steps = new ArrayList<>();
  private final List<Host<MatcherProgram>> matchers = new ArrayList<>();
  private final List<Client<?>> clients = new ArrayList<>();

  private Simulation(long seed) {
    world = new World(seed, STORM_MS);
    truth = new Truth(world);
    store = new Store(truth);
    addClients(new Client.Stage(world, truth, addServers()));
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
    while (world.isStormy() || !unfinished().isEmpty()) {
      if (world.nowMs() > STORM_MS + CALM_MS) {
        throw new AssertionError(
            "the faults have stopped, yet these never finish: " + unfinished());
      }
      world.advance();
      Collections.shuffle(steps, world.random);
      steps.forEach(Runnable::run);
    }
    List<Long> digests =
        IntStream.range(0, World.PARTITIONS).mapToObj(p -> truth.of(p).digest()).toList();
    return new Trace(digests, world.nowMs(), world.faults);
  }

  private List<Host<GatewayProgram>> addServers() {
    Group sequencing = new Group(world);
    Group matching = new Group(world);
    steps.addAll(List.of(sequencing::step, matching::step));
    Map<String, Host<SequencerProgram>> sequencers = new HashMap<>();
    List<Host<GatewayProgram>> gateways = new ArrayList<>();
    for (int i = 0; i < NODES_OF_A_ROLE; i++) {
      String address = "sequencer" + i;
      sequencers.put(
          address,
          host(
              Fault.SEQUENCER_CRASH,
              Fault.SEQUENCER_FREEZE,
              () -> new SequencerProgram(world, store, sequencing, address)));
      matchers.add(
          host(
              Fault.MATCHER_CRASH,
              Fault.MATCHER_FREEZE,
              () -> new MatcherProgram(world, store, truth, matching)));
      gateways.add(
          host(
              Fault.GATEWAY_CRASH,
              Fault.GATEWAY_FREEZE,
              () -> new GatewayProgram(world, store, sequencers)));
    }
    return gateways;
  }

  private <P extends Host.Program> Host<P> host(Fault crash, Fault freeze, Supplier<P> launcher) {
    Host<P> host = new Host<>(world, crash, freeze, launcher);
    steps.add(host::step);
    return host;
  }

  private void addClients(Client.Stage stage) {
    Caller caller = new Caller(stage);
    steps.add(caller::step);
    clients.addAll(
        List.of(
            new ResumingTrader(stage, 0),
            new ResumingTrader(stage, LEASE_MS),
            new PlainTrader(stage, 0),
            new PlainTrader(stage, LEASE_MS),
            new StrayTrader(stage),
            new TradeWatcher(stage),
            new DepthWatcher(stage)));
    for (Client<?> client : clients) {
      steps.add(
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
    if (!matchers.stream()
        .allMatch(host -> host.program().filter(MatcherProgram::isCurrent).isPresent())) {
      names.add("replicas");
    }
    for (int partition = 0; partition < World.PARTITIONS; partition++) {
      if (store.shelves.get(partition).feeds.size() < truth.of(partition).feedRecords()) {
        names.add("feeds of partition " + partition);
      }
    }
    return names;
  }
}
