package dev.outcry.gateway;

import dev.outcry.gateway.events.EventSources;
import dev.outcry.gateway.events.MatcherLinks;
import dev.outcry.gateway.events.PastEvents;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeStatus;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;

/** The gateway's thread. It runs a {@link Gateway} and connects it to the cluster. */
public final class GatewayLoop implements AutoCloseable {
  private static final Duration IDLE_WAIT = Duration.ofMillis(100);
  private static final Duration SHORT_WAIT = Duration.ofMillis(10);

  private static final Status STOPPING =
      Status.UNAVAILABLE.withDescription("the gateway is stopping");

  private static final long REST_AFTER_NS = Duration.ofSeconds(2).toNanos();

  private final Platform platform;
  private final ClusterWatch watch;
  private final Worker worker;
  private final SequencerLinks links;
  private final DirectoryClient directory;
  private final PastEvents past;
  private final Gateway gateway;
  private final EventSources events;
  private final GatewayHealth health;
  private final CompletableFuture<?> probes;
  private long restAtNs;

  /**
   * Starts on any platform and network, from the end of each partition's events in Kafka.
   *
   * @param toSequencers makes those links, given this thread, as {@code toMatchers} does
   * @param backlogBytes how much a client may leave unread before it is served from past events
   */
  public GatewayLoop(
      NodeContext node,
      StatusReporter status,
      Function<Executor, SequencerLinks> toSequencers,
      Function<Executor, MatcherLinks> toMatchers,
      long backlogBytes) {
    List<EventPosition> start = eventEnds(node.journal());
    worker = node.newWorker("gateway");
    links = toSequencers.apply(worker);
    directory = new DirectoryClient(node, worker);
    past = new PastEvents(node, worker, start);
    platform = node.platform();
    watch = status.watch();
    restAtNs = platform.monotonicNs() + REST_AFTER_NS;
    gateway =
        new Gateway(
            start, links, directory, past, backlogBytes, platform::wallClockNs, platform::nonce);
    gateway.memory().reportTo(status::setMemory);
    probes = gateway.calls().callAll(Command.newBuilder());
    events =
        new EventSources(
            node,
            status,
            worker,
            toMatchers.apply(worker),
            past,
            gateway.live(),
            gateway::read,
            gateway.markets()::setStale);
    health = new GatewayHealth(node, status, events);
    status.watch().onReport(report -> worker.execute(() -> nodeSeen(report)));
    worker.start(this::step, this::finish);
  }

  private void nodeSeen(NodeStatus report) {
    gateway.nodeSeen(report);
    events.nodeSeen(report);
    health.nodeSeen(report);
  }

  private static List<EventPosition> eventEnds(Journal journal) {
    try (LogScanner scanner = journal.scanner()) {
      return IntStream.range(0, journal.partitions())
          .mapToObj(partition -> StoredPositions.eventsEnd(scanner, partition))
          .toList();
    } catch (KafkaException e) {
      throw new JournalException("cannot read from " + journal + ": " + e.getMessage(), e);
    }
  }

  /** Returns the gateway, which may be used only in tasks given to {@link #executor}. */
  public Gateway gateway() {
    return gateway;
  }

  public Executor executor() {
    return worker;
  }

  /** Returns whether every partition has answered this gateway since it started. */
  public boolean isTrading() {
    return probes.isDone();
  }

  public GatewayHealth health() {
    return health;
  }

  /**
   * A gateway that nobody needs can afford to hear of the cluster less often, which saves its CPU.
   */
  private boolean isResting() {
    long nowNs = platform.monotonicNs();
    restAtNs = gateway.isIdle() ? restAtNs : nowNs + REST_AFTER_NS;
    return nowNs - restAtNs > 0;
  }

  private Duration step() {
    Status refusal = health.check();
    if (!refusal.isOk()) {
      gateway.handOver(refusal);
    }
    gateway.flush();
    boolean resting = isResting();
    watch.setResting(resting);
    events.flush(resting);
    return gateway.hasShortTimer() ? SHORT_WAIT : IDLE_WAIT;
  }

  private void finish() {
    gateway.handOver(STOPPING);
    events.hangUp();
    links.close();
  }

  /** Ends every client's stream first, so that the clients are soon on another gateway. */
  @Override
  public void close() {
    worker.close();
    events.close();
    directory.close();
    past.close();
  }
}
