package dev.outcry.gateway;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;

/** The gateway's thread. It runs a {@link Gateway} and connects it to Kafka. */
public final class GatewayLoop implements AutoCloseable {
  private static final Duration IDLE_WAIT = Duration.ofMillis(100);
  private static final Duration SHORT_WAIT = Duration.ofMillis(10);

  private final Worker worker;
  private final SequencerLinks links;
  private final DirectoryClient directory;
  private final StoredEvents stored;
  private final Gateway gateway;
  private final EventReader reader;
  private final CompletableFuture<?> probes;

  /**
   * Starts on any platform and network, from the end of each partition's events.
   *
   * @param network makes the links, given this thread
   * @param backlogBytes how much a client may leave unread before it is served from past events
   * @param recentBytes how much of the latest events to keep in memory
   */
  public GatewayLoop(
      NodeContext node,
      StatusReporter status,
      Function<Executor, SequencerLinks> network,
      long backlogBytes,
      int recentBytes) {
    List<EventPosition> start = eventEnds(node.journal());
    worker = node.newWorker("gateway");
    links = network.apply(worker);
    directory = new DirectoryClient(node, worker);
    stored = new StoredEvents(node, worker);
    RecentEvents recent = new RecentEvents(start, stored, worker, recentBytes);
    Platform platform = node.platform();
    gateway =
        new Gateway(
            start, links, directory, recent, backlogBytes, platform::wallClockNs, platform::nonce);
    probes = gateway.calls().callAll(Command.newBuilder());
    Consumer<EventRecord> remember = recent::add;
    reader = new EventReader(node, status, start, worker, remember.andThen(gateway::read));
    status.watch().onReport(report -> worker.execute(() -> gateway.nodeSeen(report)));
    worker.start(this::step, this::finish);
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

  private Duration step() {
    gateway.flush();
    return gateway.hasShortTimer() ? SHORT_WAIT : IDLE_WAIT;
  }

  private void finish() {
    gateway.handOver();
    links.keepOnly(Set.of());
  }

  /** Ends every client's stream first, so that the clients are soon on another gateway. */
  @Override
  public void close() {
    worker.close();
    reader.close();
    directory.close();
    stored.close();
  }
}
