package dev.outcry.sequencer;

import com.google.common.collect.Sets;
import dev.outcry.journal.ForeignRecords;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads every partition of the log, on its own thread, to find claims and to write checkpoints.
 *
 * <p>A sequencer learns its epoch, and the last sequence number and time, by reading its own claim
 * back, so a standby keeps up with the log. A leader must keep reading too, because another's claim
 * silently voids every batch after it. Checkpoints spare a new sequencer from reading the log from
 * its start.
 */
final class ClaimWatcher implements AutoCloseable {
  /** It is called on the sequencer's thread, in the order of the log. */
  interface Listener {
    /** Reading starts here, or starts again because retention has overtaken it. */
    void loaded(int partition, LogPosition position);

    void claimRead(int partition, Claim claim, LogPosition position);

    /** The partition has a record that this build cannot get past, and is read no further. */
    void stopped(int partition, String cause);
  }

  private static final Logger LOG = LoggerFactory.getLogger(ClaimWatcher.class);

  private static final long CHECKPOINT_NS = Duration.ofSeconds(1).toNanos();
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(2);
  private static final Duration LOAD_RETRY = Duration.ofMillis(500);
  private static final int FETCH_WAIT_MS = 20;

  /** No order waits for this reader but at a claim, so it takes few, large fetches. */
  private static final Map<String, Object> TUNING =
      Map.of(
          "fetch.min.bytes", 512 << 10,
          "fetch.max.bytes", 1 << 20,
          "fetch.max.wait.ms", FETCH_WAIT_MS);

  private record Target(long offset, IntConsumer reached) {}

  private final Journal journal;
  private final Platform platform;
  private final String address;
  private final Executor sequencer;
  private final Listener listener;
  private final Duration idleWait;
  private final Worker worker;
  private final LogScanner scanner;
  private final Appender checkpoints;
  private final LogTail commands;
  private final Map<Integer, LogFollower> followers = new TreeMap<>();
  private final Map<Integer, Target> targets = new TreeMap<>();
  private final Set<TopicPartition> answering = new HashSet<>();
  private final Set<Integer> advanced = new HashSet<>();
  private final Set<Integer> stopped = new HashSet<>();
  private boolean hurried;
  private boolean flowing;
  private long probeAtNs;
  private long checkpointAtNs;

  /** Starts the thread. It writes checkpoints for the epochs that have this address. */
  ClaimWatcher(NodeContext node, String address, Executor sequencer, Listener listener) {
    this.address = address;
    this.sequencer = sequencer;
    this.listener = listener;
    journal = node.journal();
    platform = node.platform();
    probeAtNs = platform.monotonicNs();
    checkpointAtNs = probeAtNs;
    idleWait = journal.timing().heartbeat().multipliedBy(2);
    scanner = journal.scanner();
    checkpoints = new Appender(journal, Topic.CHECKPOINTS);
    commands = journal.tail(Topic.COMMANDS, "claims", TUNING);
    worker = node.newWorker("claims");
    worker.start(this::step, this::finish);
  }

  /**
   * Finds where these partitions end now, and tells {@code reached} of each once it has been read
   * that far. One that Kafka does not answer for is never told of. Callable from any thread.
   */
  void catchUp(List<Integer> partitions, IntConsumer reached) {
    journal.probe(
        partitions.stream().map(Topic.COMMANDS::partition).toList(),
        PROBE_TIMEOUT,
        (partition, end) -> {
          worker.execute(
              () -> targets.putIfAbsent(partition.partition(), new Target(end, reached)));
          commands.wakeUp();
        });
  }

  /** Reads without pausing while a claim is on its way. Callable from any thread. */
  void hurry(boolean claiming) {
    worker.execute(() -> hurried = claiming);
  }

  private Duration step() {
    try {
      if (followers.size() < journal.partitions()) {
        load();
      }
      reportTargets();
      if (followers.size() > stopped.size()) {
        poll();
      }
      reportTargets();
    } catch (RetriableException e) {
      LOG.warn("Cannot read the command log yet: {}", e.getMessage());
      answering.clear();
    }
    if (platform.monotonicNs() - checkpointAtNs >= 0) {
      writeCheckpoints();
    }
    if ((hurried || flowing) && followers.size() > stopped.size()) {
      return Duration.ZERO;
    }
    return followers.size() < journal.partitions() ? LOAD_RETRY : idleWait;
  }

  /** Looks up only partitions that answer, since a look-up that hangs would hold up all others. */
  private void load() {
    int[] missing =
        IntStream.range(0, journal.partitions()).filter(p -> !followers.containsKey(p)).toArray();
    if (platform.monotonicNs() - probeAtNs >= 0) {
      probeAtNs = platform.monotonicNs() + LOAD_RETRY.toNanos();
      journal.probe(
          IntStream.of(missing).boxed().flatMap(ClaimWatcher::sources).toList(),
          PROBE_TIMEOUT,
          (partition, end) -> worker.execute(() -> answering.add(partition)));
    }
    for (int partition : missing) {
      if (sources(partition).allMatch(answering::contains)) {
        follow(partition, StoredPositions.checkpoint(scanner, partition));
      }
    }
  }

  private static Stream<TopicPartition> sources(int partition) {
    return Stream.of(Topic.COMMANDS.partition(partition), Topic.CHECKPOINTS.partition(partition));
  }

  private void follow(int partition, LogPosition start) {
    followers.put(partition, new LogFollower(start));
    commands.assign(Sets.difference(followers.keySet(), stopped));
    commands.seek(partition, start.getOffset());
    sequencer.execute(() -> listener.loaded(partition, start));
  }

  private void poll() {
    try {
      // A poll must wait a little: a large response takes many reads, and would never finish.
      read(commands.poll(Duration.ofMillis(2 * FETCH_WAIT_MS)));
    } catch (MissingDataException e) {
      // Retention waits for the leader's checkpoints, but not for a standby.
      LogFollower overtaken = followers.get(e.partition());
      LogPosition latest = StoredPositions.checkpoint(scanner, e.partition());
      if (overtaken == null || latest.getOffset() <= overtaken.nextOffset()) {
        throw e;
      }
      follow(e.partition(), latest);
    }
  }

  private void read(ConsumerRecords<byte[], byte[]> records) {
    // An empty poll may be only a slow fetch. Pausing then would leave checkpoints ever older.
    flowing = !records.isEmpty() || commands.isBehind();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      LogFollower follower = followers.get(record.partition());
      if (follower != null && !stopped.contains(record.partition())) {
        read(follower, record);
      }
    }
  }

  private void read(LogFollower follower, ConsumerRecord<byte[], byte[]> record) {
    int partition = record.partition();
    advanced.add(partition);
    try {
      LogFollower.Step step = follower.read(record.offset(), record.key());
      if (step == LogFollower.Step.CLAIM) {
        Claim claim = follower.claim();
        LogPosition position = follower.position();
        sequencer.execute(() -> listener.claimRead(partition, claim, position));
      } else if (step == LogFollower.Step.FOREIGN) {
        ForeignRecords.skipped(record);
      }
    } catch (JournalException e) {
      stopped.add(partition);
      commands.assign(Sets.difference(followers.keySet(), stopped));
      sequencer.execute(() -> listener.stopped(partition, String.valueOf(e.getMessage())));
    }
  }

  private void reportTargets() {
    followers.forEach(
        (partition, follower) -> {
          Target target = targets.get(partition);
          if (target != null && follower.nextOffset() >= target.offset) {
            targets.remove(partition);
            sequencer.execute(() -> target.reached.accept(partition));
          }
        });
  }

  /** Any reader would reach the same position, so a late or lost checkpoint is harmless. */
  private void writeCheckpoints() {
    checkpoints.recover();
    followers.forEach(
        (partition, follower) -> {
          if (advanced.contains(partition) && follower.epoch().getAddress().equals(address)) {
            checkpoints.append(
                partition, StoredPositions.key(partition), follower.position().toByteArray());
          }
        });
    advanced.clear();
    checkpointAtNs = platform.monotonicNs() + CHECKPOINT_NS;
  }

  private void finish() {
    commands.close();
    scanner.close();
    checkpoints.close();
  }

  @Override
  public void close() {
    worker.close();
  }
}
