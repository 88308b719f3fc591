package dev.outcry.journal.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.journal.Journal;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import dev.outcry.wire.EnumWords;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a node knows of the cluster: which parts of Kafka it reaches, what the nodes say of
 * themselves, and whether an operator is draining it. It has a thread of its own. Thread-safe.
 */
public final class ClusterWatch {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterWatch.class);

  /** A node that has been silent for this long is forgotten. */
  private static final long MEMORY_MS = 30_000;

  private static final Duration CATCH_UP_WAIT = Duration.ofMillis(50);

  /**
   * Calls this close together share one reading. It must be too short to make a node look silent.
   */
  private static final long CATCH_UP_LIFE_MS = 400;

  /** Starts the key of a record that drains the node with the rest of the key. */
  private static final String DRAIN = "drain ";

  private record Report(NodeStatus status, long heardMs) {}

  private final Journal journal;
  private final Platform platform;
  private final Supplier<String> ownKey;
  private final Runnable changed;
  private final KafkaProbe probe;
  private final LogTail reports;
  private final Worker worker;
  private final Map<String, Report> latest = new ConcurrentSkipListMap<>();
  private final List<Consumer<NodeStatus>> listeners = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> loaded = new CompletableFuture<>();
  private boolean positioned;

  /** Records from this offset on were written while this node was watching. */
  private long liveFrom = -1;

  private long probeAtMs;
  private long caughtUpAtMs;
  private long reached;
  private volatile boolean reachesKafka = true;
  private volatile boolean draining;
  private volatile boolean resting;

  /** Completes once the reports from before the last rest's end have been read. */
  private volatile CompletableFuture<Void> woken = loaded;

  /** Runs {@code changed} when the reach or the draining has changed. */
  ClusterWatch(NodeContext context, Supplier<String> ownKey, Runnable changed) {
    this.ownKey = ownKey;
    this.changed = changed;
    journal = context.journal();
    platform = context.platform();
    probe = new KafkaProbe(journal);
    reached = probe.countReached();
    probeAtMs = nowMs();
    caughtUpAtMs = probeAtMs;
    reports =
        journal.tail(
            Topic.NODES, "nodes", Map.of("fetch.max.wait.ms", Journal.LONGEST_FETCH_WAIT_MS));
    worker = context.newWorker("cluster");
  }

  void start() {
    worker.start(this::step, reports::close);
  }

  /** Returns the key of a node's reports. */
  static String keyOf(NodeRole role, String name) {
    return EnumWords.of(role) + " " + name;
  }

  /** Makes the record that drains a running node, or ends its draining. */
  public static ProducerRecord<byte[], byte[]> drainRecord(
      NodeRole role, String name, boolean drain) {
    // Having no name, it is ignored by released gateways, which list every other record.
    byte[] value = NodeStatus.newBuilder().setDraining(drain).build().toByteArray();
    return new ProducerRecord<>(
        Topic.NODES.kafkaName(), 0, (DRAIN + keyOf(role, name)).getBytes(UTF_8), value);
  }

  /**
   * Adds a listener, before the reporter starts. It hears every report, this node's too, on the
   * watch's thread, and then once more when that node {@link #isGone}.
   */
  public void onReport(Consumer<NodeStatus> listener) {
    listeners.add(listener);
  }

  /** Returns whether a node has said that it has stopped, or has long been silent. */
  public static boolean isGone(NodeStatus status) {
    return status.getSilentMs() >= MEMORY_MS;
  }

  /** Gives each node's latest report, by role and name, once the recent ones have been read. */
  public CompletableFuture<List<NodeStatus>> nodes() {
    CompletableFuture<Void> read = resting ? loaded.thenRunAsync(this::catchUp, worker) : woken;
    return read.thenApply(done -> latest.values().stream().map(this::withSilence).toList());
  }

  /** Returns whether any broker answers this node. */
  public boolean reachesKafka() {
    return reachesKafka;
  }

  /** Returns true well before {@link #reachesKafka} turns false, and until a broker answers. */
  public boolean isLosingKafka() {
    return probe.isFallingSilent();
  }

  /** Returns whether a partition of the commands or the events answers this node. */
  public boolean reaches(Topic topic, int partition) {
    return probe.reaches(topic, partition);
  }

  /** Returns where a partition of the command log ended when it last answered. */
  public long logEnd(int partition) {
    return probe.end(Topic.COMMANDS, partition);
  }

  public boolean isDraining() {
    return draining;
  }

  /** While it rests, it asks Kafka half as often, and reads the reports only then. */
  public void setResting(boolean rests) {
    if (resting && !rests) {
      woken = loaded.thenRunAsync(this::catchUp, worker);
    }
    resting = rests;
  }

  private Duration step() {
    if (nowMs() >= probeAtMs) {
      int rounds = resting ? 2 : 1;
      probeAtMs = nowMs() + (long) rounds * journal.timing().heartbeatMs();
      probe.ask(rounds);
      noteReach();
      latest.forEach(
          (key, report) -> {
            if (nowMs() - report.heardMs >= MEMORY_MS) {
              forget(key);
            }
          });
    }
    poll(Duration.ofMillis(Math.max(0, probeAtMs - nowMs())));
    return resting && loaded.isDone()
        ? Duration.ofMillis(Math.max(0, probeAtMs - nowMs()))
        : Duration.ZERO;
  }

  private void poll(Duration wait) {
    try {
      if (!positioned) {
        seekRecent();
      }
      reports.poll(wait).forEach(this::read);
    } catch (MissingDataException | RetriableException e) {
      LOG.debug("The nodes' reports are read afresh: {}", e.getMessage());
      positioned = false;
    }
  }

  /** Reads the reports that have waited during a rest. */
  private void catchUp() {
    if (nowMs() - caughtUpAtMs < CATCH_UP_LIFE_MS) {
      return;
    }
    // The first poll gives only what had been fetched before the rest.
    poll(Duration.ZERO);
    poll(CATCH_UP_WAIT);
    caughtUpAtMs = nowMs();
  }

  private void noteReach() {
    long before = reached;
    reached = probe.countReached();
    reachesKafka = reached > 0;
    if (reached == before) {
      return;
    }
    if (reached == 0) {
      LOG.warn("No broker answers, so this node steps aside");
    } else if (before == 0) {
      LOG.info("Kafka answers again");
    }
    changed.run();
  }

  private void seekRecent() {
    TopicPartition topic = Topic.NODES.partition(0);
    try (LogScanner scanner = journal.scanner()) {
      long end = scanner.end(topic);
      long from = scanner.firstSince(topic, wallMs() - MEMORY_MS).orElse(end);
      reports.assign(List.of(0));
      reports.seek(0, Math.min(from, end));
      liveFrom = liveFrom < 0 ? end : Math.min(liveFrom, end);
      positioned = true;
      if (from >= end) {
        loaded.complete(null);
      }
    }
  }

  private void read(ConsumerRecord<byte[], byte[]> record) {
    try {
      if (record.key() != null && record.value() != null) {
        read(new String(record.key(), UTF_8), NodeStatus.parseFrom(record.value()), record);
      }
    } catch (InvalidProtocolBufferException foreign) {
      LOG.debug("Offset {} of {} is not a node's report", record.offset(), Topic.NODES);
    }
    if (record.offset() + 1 >= liveFrom) {
      loaded.complete(null);
    }
  }

  private void read(String key, NodeStatus status, ConsumerRecord<byte[], byte[]> record) {
    boolean live = record.offset() >= liveFrom;
    if (key.equals(keyOf(status.getRole(), status.getName()))) {
      // Only an old report's age is taken from the writer's clock, which may be wrong.
      long ageMs = live ? 0 : Math.max(0, wallMs() - record.timestamp());
      Report report = new Report(status, nowMs() - ageMs);
      latest.put(key, report);
      listeners.forEach(listener -> listener.accept(withSilence(report)));
    } else if (!key.startsWith(DRAIN) && status.getSerializedSize() == 0) {
      forget(key);
    } else if (live && key.equals(DRAIN + ownKey.get()) && draining != status.getDraining()) {
      draining = status.getDraining();
      LOG.info(draining ? "An operator is draining this node" : "This node is no longer drained");
      changed.run();
    }
  }

  private void forget(String key) {
    Report last = latest.remove(key);
    if (last != null) {
      NodeStatus gone = last.status.toBuilder().setSilentMs(MEMORY_MS).build();
      listeners.forEach(listener -> listener.accept(gone));
    }
  }

  private NodeStatus withSilence(Report report) {
    return report.status.toBuilder().setSilentMs(nowMs() - report.heardMs).build();
  }

  private long nowMs() {
    return TimeUnit.NANOSECONDS.toMillis(platform.monotonicNs());
  }

  private long wallMs() {
    return TimeUnit.NANOSECONDS.toMillis(platform.wallClockNs());
  }

  void close() {
    worker.close();
  }
}
