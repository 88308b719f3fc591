package dev.outcry.matcher.node;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.link.GatewayLinks;
import dev.outcry.matcher.link.LinkListener;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.PartitionStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * The matching thread. It reads the commands of a node's partitions into their replicas, and passes
 * the events on, to gateways first and then to Kafka.
 */
final class MatchingLoop implements AutoCloseable {
  private static final long IDLE_WAIT_NS = Duration.ofMillis(500).toNanos();
  private static final long PACED_WAIT_NS = Duration.ofMillis(2).toNanos();
  private static final long STUCK_WAIT_NS = Duration.ofMillis(20).toNanos();

  private final Platform platform;
  private final Worker worker;
  private final LogTail commands;
  private final Runnable sampleLag;
  private final ReplicaSet replicas;
  private final GatewayLinks links;
  private final BiConsumer<Integer, Boolean> setWarm;
  private final Map<Integer, Replica> reading = new HashMap<>();
  private final Set<Integer> warm = new HashSet<>();
  private final Map<Integer, LogMark> published = new ConcurrentHashMap<>();
  private final AtomicInteger waitingTasks = new AtomicInteger();
  private volatile boolean polling;
  private boolean assigned;
  private volatile boolean ready;

  /**
   * Starts with no partition.
   *
   * @param fed tells how far the public feeds have copied a partition's events
   * @param setWarm is told whether each partition could be served at once
   */
  MatchingLoop(
      NodeContext node,
      StatusReporter status,
      IntFunction<EventPosition> fed,
      BiConsumer<Integer, Boolean> setWarm,
      long keptEventBytes,
      RetentionPolicy retention) {
    this.setWarm = setWarm;
    platform = node.platform();
    Journal journal = node.journal();
    // A newly assigned partition is not read until the waiting fetch returns, so keep that short.
    commands = journal.lowLatencyTail(Topic.COMMANDS, "commands", journal.timing().heartbeatMs());
    sampleLag = status.lagSampler(commands, PartitionStatus.Builder::setLag);
    worker = node.newWorker(MatcherNode.ROLE);
    replicas =
        new ReplicaSet(
            node,
            this::post,
            () -> passOn(platform.monotonicNs()),
            status,
            fed,
            keptEventBytes,
            retention);
    links = new GatewayLinks(replicas, status::name, journal.timing());
    status.watch().onReport(this::nodeSeen);
    worker.start(this::step, this::finish);
  }

  /** Starts to serve gateways, and returns the address for them. */
  String listen(LinkListener listener) throws IOException {
    return listener.listen(this::post, links);
  }

  /** Callable from any thread. */
  void assign(Duties duties) {
    post(
        () -> {
          replicas.assign(duties);
          published.keySet().retainAll(replicas.managers.keySet());
          List.copyOf(warm).stream()
              .filter(p -> !replicas.managers.containsKey(p))
              .forEach(p -> noteWarm(p, false));
          links.beatNow();
          assigned = true;
        });
  }

  private void nodeSeen(NodeStatus report) {
    if (report.getRole() == NodeRole.NODE_ROLE_GATEWAY) {
      worker.execute(() -> links.gatewaySeen(report));
    }
  }

  private void post(Runnable task) {
    waitingTasks.incrementAndGet();
    worker.execute(
        () -> {
          waitingTasks.decrementAndGet();
          task.run();
        });
    // At any other time a wake-up would only void the next poll, and many could starve the log.
    if (polling) {
      commands.wakeUp();
    }
  }

  private ConsumerRecords<byte[], byte[]> poll(Duration wait) {
    polling = !wait.isZero();
    try {
      return commands.poll(waitingTasks.get() > 0 ? Duration.ZERO : wait);
    } finally {
      polling = false;
    }
  }

  private Duration step() {
    long nowNs = platform.monotonicNs();
    replicas.advance(nowNs, links::askForStandIn);
    noteStates();
    long dueNs = passOn(nowNs);
    long waitNs = replicas.stepSnapshot() ? 0 : Math.min(IDLE_WAIT_NS, dueNs);
    List<Integer> ahead = replicas.tooFarAhead(nowNs);
    // A slow Kafka sets the pace for the whole node. A stuck partition waits alone.
    if (ahead.stream()
        .anyMatch(p -> !Objects.requireNonNull(replicas.managers.get(p)).isStuck(nowNs))) {
      replicas.notePaced();
      return Duration.ofNanos(Math.min(waitNs, PACED_WAIT_NS));
    }
    readAllBut(ahead);
    Duration wait = Duration.ofNanos(ahead.isEmpty() ? waitNs : Math.min(waitNs, STUCK_WAIT_NS));
    if (reading.isEmpty()) {
      return wait;
    }
    read(wait);
    sampleLag.run();
    return Duration.ZERO;
  }

  /** Returns the nanoseconds until it is due again. */
  private long passOn(long nowNs) {
    return Math.min(links.serve(nowNs), replicas.publish(nowNs, links.reachEveryGateway()));
  }

  private void noteStates() {
    replicas.managers.forEach(
        (partition, manager) -> {
          noteWarm(partition, manager.isWarm());
          Replica replica = manager.replica();
          if (replica != null && manager.isOwned() && replica.isPublishing()) {
            published.put(partition, replica.mark());
          } else {
            published.remove(partition);
          }
        });
    ready = assigned && warm.size() == replicas.managers.size();
  }

  private void noteWarm(Integer partition, boolean isWarm) {
    if (isWarm ? warm.add(partition) : warm.remove(partition)) {
      setWarm.accept(partition, isWarm);
      links.beatNow();
    }
  }

  @SuppressWarnings("ReferenceEquality") // A replica that has been loaded again needs a seek.
  private void readAllBut(List<Integer> waiting) {
    boolean changed =
        reading
            .entrySet()
            .removeIf(
                entry ->
                    entry.getValue() != replicas.replica(entry.getKey())
                        || waiting.contains(entry.getKey()));
    Map<Integer, Replica> added = new TreeMap<>();
    replicas.managers.forEach(
        (partition, manager) -> {
          Replica replica = manager.replica();
          if (replica != null && !reading.containsKey(partition) && !waiting.contains(partition)) {
            added.put(partition, replica);
          }
        });
    if (changed || !added.isEmpty()) {
      reading.putAll(added);
      commands.assign(reading.keySet());
      added.forEach((partition, replica) -> commands.seek(partition, replica.nextOffset()));
    }
  }

  private void read(Duration wait) {
    try {
      for (ConsumerRecord<byte[], byte[]> record : poll(wait)) {
        Objects.requireNonNull(replicas.managers.get(record.partition())).apply(record);
      }
    } catch (MissingDataException e) {
      Objects.requireNonNull(replicas.managers.get(e.partition())).reload();
    }
  }

  /** Returns how far each partition that this node publishes has come. Callable from any thread. */
  Map<Integer, LogMark> published() {
    return new TreeMap<>(published);
  }

  CompletableFuture<JournalException> halted() {
    return replicas.halted();
  }

  boolean isReady() {
    return ready;
  }

  private void finish() {
    replicas.close();
    commands.close();
  }

  @Override
  public void close() {
    worker.close();
  }
}
