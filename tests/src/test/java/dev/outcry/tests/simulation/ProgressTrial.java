package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.client.session.OrderSession;
import dev.outcry.journal.directory.Directory;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a settled cluster one lasting fault, and checks that no request waits long, during the
 * fault or at its end. The fault outlasts that limit, so the cluster must work round it.
 */
final class ProgressTrial {
  static final int KEPT_EVENT_BYTES = 64 << 10;

  private static final int SETTLE_MS = 1000;
  private static final int FAULT_MS = 4000;
  private static final int AFTER_MS = 1000;

  /**
   * A round trip with no fault takes about a tenth of this, since each hop takes a tick or more.
   */
  private static final int LONGEST_WAIT_MS = 3000;

  private static final int REQUEST_EVERY_MS = 400;
  private static final int FLOOD = 600;

  private final Client.Stage stage;
  private final World world;
  private final boolean linked;
  private final List<Prober> probers = new ArrayList<>();
  private Fault fault = Fault.TRIAL_CRASH;
  private String victimName = "";
  private List<String> excused = List.of();
  private long endMs;

  ProgressTrial(Client.Stage stage, boolean linked) {
    this.stage = stage;
    this.linked = linked;
    world = stage.world();
  }

  void start() {
    endMs = Long.MAX_VALUE;
    for (int i = 0; i < 2; i++) {
      Prober prober = new Prober();
      probers.add(prober);
      world.addActor(prober::step);
    }
    world.after(SETTLE_MS, this::strikeOnceSettled);
  }

  boolean isRunning() {
    return world.nowMs() < endMs || !probers.stream().allMatch(Prober::isFinished);
  }

  /** A fault of the storm can outlast it, and its pause would be added to the trial's. */
  private void strikeOnceSettled() {
    if (probers.stream().allMatch(prober -> prober.served)) {
      endMs = world.nowMs() + FAULT_MS + AFTER_MS;
      strike();
    } else {
      world.after(REQUEST_EVERY_MS, this::strikeOnceSettled);
    }
  }

  private void strike() {
    int partition = world.random.nextInt(World.PARTITIONS);
    List<Map.Entry<NodeRole, Fault>> cases =
        Stream.of(
                NodeRole.NODE_ROLE_SEQUENCER,
                NodeRole.NODE_ROLE_MATCHER,
                NodeRole.NODE_ROLE_GATEWAY)
            .flatMap(each -> faultsOf(each).stream().map(kind -> Map.entry(each, kind)))
            .toList();
    // They take turns, so that any hundred seeds try them all.
    Map.Entry<NodeRole, Fault> chosen = cases.get(Math.floorMod(world.seed / 2, cases.size()));
    NodeRole role = chosen.getKey();
    List<Host<?>> ofRole = hostsOf(role);
    Host<?> victim =
        ofRole.stream()
            .filter(host -> host.journal().owns(partition))
            .findAny()
            .orElseGet(() -> world.pick(ofRole));
    victimName = role.name();
    fault = chosen.getValue();
    world.countIf(true, fault);
    // Without links, only the group can replace a matcher.
    if ((linked || role != NodeRole.NODE_ROLE_MATCHER)
        && fault != Fault.TRIAL_DRAIN
        && fault != Fault.TRIAL_CUT_FROM_ONE_BROKER) {
      world.slowGroupsUntilMs = world.nowMs() + FAULT_MS;
    }
    switch (fault) {
      case TRIAL_CRASH -> victim.crashFor(FAULT_MS);
      case TRIAL_FREEZE -> victim.process().freeze(FAULT_MS);
      case TRIAL_DRAIN -> victim.drain(FAULT_MS);
      case TRIAL_CLOCK_FAR_AHEAD -> victim.process().advanceClock(FAULT_MS);
      case TRIAL_CUT_FROM_KAFKA -> victim.process().cutFromKafka(FAULT_MS);
      case TRIAL_CUT_FROM_ONE_BROKER -> victim.process().cutFromBroker(partition, FAULT_MS);
      case TRIAL_CUT_FROM_GATEWAYS ->
          victim.cutFrom(
              world.shuffled(stage.gateways()).subList(0, world.between(1, 3)), FAULT_MS);
      case TRIAL_CUT_FROM_MATCHERS -> victim.cutFrom(hostsOf(NodeRole.NODE_ROLE_MATCHER), FAULT_MS);
      case TRIAL_CUT_FROM_SEQUENCERS ->
          victim.cutFrom(hostsOf(NodeRole.NODE_ROLE_SEQUENCER), FAULT_MS);
      case TRIAL_SLOW_LINKS -> victim.process().slowLinks(world.between(20, 150), FAULT_MS);
      case TRIAL_STOPPED_PARTITION -> {
        victim.journal().makeUnreadable(partition);
        world.after(FAULT_MS, victim::crash);
      }
      case TRIAL_BROKER_DOWN -> {
        // A stream waits while its gateway looks a symbol up, and the directory is on partition 0.
        boolean mayLookUp = partition == 0 && !symbolsOf(Directory.UNKNOWN).isEmpty();
        excused = mayLookUp ? World.SYMBOLS : symbolsOf(partition);
        world.hosts.forEach(host -> host.process().cutFromBroker(partition, FAULT_MS));
      }
      case TRIAL_EVENTS_UNWRITABLE -> {
        excused = symbolsOf(partition);
        world.hosts.forEach(host -> host.process().holdEvents(partition, FAULT_MS));
        world.after(FAULT_MS - 100, this::checkThatTradingWaitsForTheTopic);
      }
      default -> throw new AssertionError(fault);
    }
  }

  private List<Host<?>> hostsOf(NodeRole role) {
    return world.hosts.stream().filter(host -> host.role == role).toList();
  }

  private List<String> symbolsOf(int partition) {
    return World.SYMBOLS.stream()
        .filter(
            symbol ->
                stage.gateways().stream()
                    .anyMatch(
                        host ->
                            host.node().orElseThrow().gateway.symbols().known().partitionOf(symbol)
                                == partition))
        .toList();
  }

  /** The probers have by now sent far more than a matcher may run ahead of the topic. */
  private void checkThatTradingWaitsForTheTopic() {
    int unanswered = probers.stream().mapToInt(prober -> prober.unanswered).sum();
    check(
        excused.isEmpty() || unanswered > probers.size() * FLOOD * excused.size(),
        "the events topic trails without bound",
        unanswered);
  }

  private List<Fault> faultsOf(NodeRole role) {
    List<Fault> faults =
        new ArrayList<>(
            List.of(
                Fault.TRIAL_CRASH,
                Fault.TRIAL_DRAIN,
                Fault.TRIAL_CUT_FROM_KAFKA,
                Fault.TRIAL_SLOW_LINKS));
    if (role == NodeRole.NODE_ROLE_GATEWAY) {
      faults.addAll(
          List.of(
              Fault.TRIAL_CUT_FROM_MATCHERS,
              Fault.TRIAL_CUT_FROM_SEQUENCERS,
              Fault.TRIAL_BROKER_DOWN));
    } else {
      faults.addAll(
          List.of(
              Fault.TRIAL_FREEZE, Fault.TRIAL_CUT_FROM_GATEWAYS, Fault.TRIAL_CUT_FROM_ONE_BROKER));
    }
    if (role == NodeRole.NODE_ROLE_MATCHER) {
      faults.addAll(List.of(Fault.TRIAL_STOPPED_PARTITION, Fault.TRIAL_EVENTS_UNWRITABLE));
    }
    if (role == NodeRole.NODE_ROLE_SEQUENCER) {
      faults.add(Fault.TRIAL_CLOCK_FAR_AHEAD);
    }
    return faults;
  }

  /**
   * Sends each partition a cancel now and then, through the SDK's session, and times the answers.
   */
  private final class Prober extends Client<StreamOrdersResponse>
      implements OrderSession.Sink<Long> {
    private final OrderSession<Long> session =
        new OrderSession<>(StreamOptions.getDefaultInstance(), this);
    private Consumer<StreamOrdersRequest> line = message -> {};
    private long sendAtMs;
    private int unanswered;

    /** Whether it has ever had all its answers. */
    private boolean served;

    Prober() {
      super(stage);
    }

    @Override
    void open(Connection<StreamOrdersResponse> call) {
      line = ResumingTrader.openStream(call);
      line.accept(session.connect());
    }

    @Override
    void act(Connection<StreamOrdersResponse> call) {
      if (world.nowMs() >= sendAtMs && world.nowMs() < endMs) {
        sendAtMs = world.nowMs() + REQUEST_EVERY_MS;
        for (String symbol : World.SYMBOLS) {
          boolean floods =
              fault == Fault.TRIAL_EVENTS_UNWRITABLE
                  && excused.contains(symbol)
                  && world.nowMs() < endMs - AFTER_MS;
          IntStream.range(0, floods ? FLOOD : 1).forEach(i -> cancelNothing(symbol));
        }
      }
      ResumingTrader.flush(session, world, line);
    }

    private void cancelNothing(String symbol) {
      var request =
          Request.newBuilder().setSymbol(symbol).setAccount("prober").setTag(world.nextSerial());
      session.add(
          request.setCancel(Cancel.newBuilder().setOrderId(1)).build(),
          world.nowMs(),
          Long.MAX_VALUE);
      unanswered++;
    }

    @Override
    void receive(StreamOrdersResponse response) {
      session.receive(response);
    }

    @Override
    public void onOutcome(Outcome outcome, @Nullable Long sentMs) {
      unanswered--;
      served |= unanswered == 0;
      long waitMs = world.nowMs() - sentMs;
      check(
          waitMs <= LONGEST_WAIT_MS || excused.contains(outcome.getSymbol()),
          "trading paused",
          fault,
          victimName,
          outcome.getSymbol(),
          waitMs + " ms");
    }

    @Override
    public void onOverdue(Request request, @Nullable Long sentMs) {
      throw new AssertionError("a request with no deadline is overdue: " + request);
    }

    @Override
    boolean isFinished() {
      return unanswered == 0;
    }
  }
}
