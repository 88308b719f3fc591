package dev.outcry.sequencer;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogTail;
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
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the owned partitions back, on its own thread, to find claims and to write checkpoints.
 *
 * <p>A sequencer learns its epoch, and the last sequence number and time, by reading its own claim
 * back. It must then keep reading for as long as it writes, because a frozen sequencer can wake up
 * and append a late claim, which silently voids every batch after it. Checkpoints spare the next
 * owner from reading the log from its start.
 */
final class ClaimWatcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ClaimWatcher.class);

  private static final long CHECKPOINT_NS = Duration.ofSeconds(1).toNanos();
  private static final int FETCH_WAIT_MS = 20;

  /** No order waits for this reader, so it takes few, large fetches. */
  private static final Map<String, Object> TUNING =
      Map.of(
          "fetch.min.bytes", 512 << 10,
          "fetch.max.bytes", 1 << 20,
          "fetch.max.wait.ms", FETCH_WAIT_MS);

  private final Platform platform;
  private final Consumer<Consumer<Sequencer>> tell;
  private final Duration idleWait;
  private final Worker worker;
  private final LogScanner scanner;
  private final Appender checkpoints;
  private final LogTail commands;
  private final Map<Integer, LogFollower> followers = new HashMap<>();
  private final Set<Integer> advanced = new HashSet<>();
  private List<Integer> wanted = List.of();
  private boolean changed;
  private boolean hurried;
  private boolean flowing;
  private long checkpointAtNs;

  /** Starts the thread. {@code tell} runs an action on the sequencer's thread. */
  ClaimWatcher(NodeContext node, Consumer<Consumer<Sequencer>> tell) {
    this.tell = tell;
    platform = node.platform();
    checkpointAtNs = platform.monotonicNs();
    idleWait = node.journal().timing().heartbeat().multipliedBy(2);
    scanner = node.journal().scanner();
    checkpoints = new Appender(node.journal(), Topic.CHECKPOINTS);
    commands = node.journal().tail(Topic.COMMANDS, "claims", TUNING);
    worker = node.newWorker("claims");
    worker.start(this::step, this::finish);
  }

  /** Watches these partitions and no others. Callable from any thread. */
  void watch(List<Integer> partitions) {
    worker.execute(
        () -> {
          wanted = partitions;
          changed = true;
        });
  }

  /** Reads without pausing while a claim is awaited. Callable from any thread. */
  void hurry(boolean awaited) {
    worker.execute(() -> hurried = awaited);
  }

  private Duration step() {
    try {
      if (changed) {
        assign();
      }
      if (!followers.isEmpty()) {
        // A poll must wait a little: a large response takes many reads, and would never finish.
        read(commands.poll(Duration.ofMillis(2 * FETCH_WAIT_MS)));
      }
    } catch (RetriableException e) {
      LOG.warn("Cannot read the command log yet: {}", e.getMessage());
    }
    if (platform.monotonicNs() - checkpointAtNs >= 0) {
      writeCheckpoints();
    }
    return (hurried || flowing) && !followers.isEmpty() ? Duration.ZERO : idleWait;
  }

  private void assign() {
    Map<Integer, LogFollower> added = new HashMap<>();
    for (int partition : wanted) {
      if (!followers.containsKey(partition)) {
        added.put(partition, new LogFollower(StoredPositions.checkpoint(scanner, partition)));
      }
    }
    // Nothing changes until every look-up has succeeded. Otherwise a failure could leave the
    // sequencer writing a partition that is no longer watched.
    followers.keySet().retainAll(wanted);
    followers.putAll(added);
    commands.assign(wanted);
    added.forEach((partition, follower) -> commands.seek(partition, follower.nextOffset()));
    changed = false;
    // A partition is claimed only once it is watched, or the claim could be missed.
    List<Integer> watched = wanted;
    tell.accept(sequencer -> sequencer.own(watched));
  }

  private void read(ConsumerRecords<byte[], byte[]> records) {
    // An empty poll may be only a slow fetch. Pausing then would leave checkpoints ever older.
    flowing = !records.isEmpty() || commands.isBehind();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      LogFollower follower = followers.get(record.partition());
      if (follower != null) {
        advanced.add(record.partition());
        if (follower.read(record.offset(), record.key()) == LogFollower.Step.CLAIM) {
          Claim claim = follower.claim();
          LogPosition position = follower.position();
          tell.accept(sequencer -> sequencer.claimed(record.partition(), claim, position));
        }
      }
    }
  }

  /** Any reader would reach the same position, so a late or lost checkpoint is harmless. */
  private void writeCheckpoints() {
    checkpoints.recover();
    followers.forEach(
        (partition, follower) -> {
          if (advanced.contains(partition)) {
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
