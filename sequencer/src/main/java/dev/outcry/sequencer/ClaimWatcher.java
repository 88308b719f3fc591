package dev.outcry.sequencer;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Mailbox;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.LogPosition;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the owned partitions back, on its own thread, to find claims and to write checkpoints. */
final class ClaimWatcher implements AutoCloseable {
  /** Hears of claims on the watcher's thread. */
  interface Listener {
    /** Every claim that is appended to these partitions from now on will be heard. */
    void watching(List<Integer> partitions);

    void claimed(int partition, Claim claim, LogPosition position);
  }

  private static final Logger LOG = LoggerFactory.getLogger(ClaimWatcher.class);
  private static final byte[] CHECKPOINT_KEY = {0};
  private static final long CHECKPOINT_NS = Duration.ofSeconds(1).toNanos();
  private static final Duration FETCH_WAIT = Duration.ofMillis(20);
  private static final int REST_HEARTBEATS = 2;

  private final Listener listener;
  private final Duration rest;
  private final Mailbox mailbox = new Mailbox();
  private final LogScanner scanner;
  private final Appender checkpoints;
  private final Consumer<byte[], byte[]> consumer;
  private final Map<Integer, LogFollower> followers = new HashMap<>();
  private final Set<Integer> advanced = new HashSet<>();
  private List<Integer> wanted = List.of();
  private boolean changed;
  private boolean hurried;
  private boolean flowing;
  private long checkpointAtNs = System.nanoTime();

  ClaimWatcher(KafkaJournal journal, Listener listener) {
    this.listener = listener;
    rest = journal.settings().pace().heartbeat().multipliedBy(REST_HEARTBEATS);
    scanner = LogScanner.ofAll(journal);
    checkpoints = new Appender(journal, Topic.CHECKPOINTS);
    // No order waits for this reader, so it takes few, large fetches.
    consumer =
        journal.consumer(
            "claims",
            Map.of(
                "fetch.min.bytes",
                512 << 10,
                "fetch.max.bytes",
                1 << 20,
                "fetch.max.wait.ms",
                (int) FETCH_WAIT.toMillis()));
  }

  /** Watches these partitions and no others. Callable from any thread. */
  void watch(List<Integer> partitions) {
    mailbox.execute(
        () -> {
          wanted = partitions;
          changed = true;
        });
  }

  /** Reads without rest while a claim is awaited. Callable from any thread. */
  void hurry(boolean awaited) {
    mailbox.execute(() -> hurried = awaited);
  }

  void step() {
    boolean busy = (hurried || flowing) && !followers.isEmpty();
    mailbox.runWaiting(busy ? Duration.ZERO : rest);
    try {
      if (changed) {
        assign();
      }
      if (!followers.isEmpty()) {
        // Never without waiting: a large response takes many reads, and would time out unfinished.
        read(consumer.poll(FETCH_WAIT.multipliedBy(2)));
      }
    } catch (OffsetOutOfRangeException e) {
      throw LogScanner.missingData(e);
    } catch (RetriableException e) {
      LOG.warn("Cannot read the command log yet: {}", e.getMessage());
    }
    if (System.nanoTime() - checkpointAtNs >= 0) {
      writeCheckpoints();
    }
  }

  private void assign() {

    Map<Integer, LogFollower> added = new HashMap<>();
    for (int partition : wanted) {
      if (!followers.containsKey(partition)) {
        added.put(partition, new LogFollower(scanner.checkpoint(partition)));
      }
    }
    // Only now: had a look-up failed, a writer would have outlived its follower and missed claims.
    followers.keySet().retainAll(wanted);
    followers.putAll(added);
    consumer.assign(wanted.stream().map(Topic.COMMANDS::partition).toList());
    added.forEach(
        (p, follower) -> consumer.seek(Topic.COMMANDS.partition(p), follower.nextOffset()));
    changed = false;
    listener.watching(wanted);
  }

  private void read(ConsumerRecords<byte[], byte[]> records) {
    // A slow fetch is no reason to rest: checkpoints would fall ever further behind a busy log.
    flowing =
        !records.isEmpty()
            || consumer.assignment().stream().anyMatch(p -> consumer.currentLag(p).orElse(0) > 0);
    for (ConsumerRecord<byte[], byte[]> record : records) {
      LogFollower follower = followers.get(record.partition());
      if (follower != null) {
        advanced.add(record.partition());
        if (follower.read(record.offset(), record.key()) == LogFollower.Step.CLAIM) {
          listener.claimed(record.partition(), follower.claim(), follower.position());
        }
      }
    }
  }

  /** A checkpoint says only what any reader would know, so a late or lost one is harmless. */
  private void writeCheckpoints() {
    checkpoints.recover();
    followers.forEach(
        (partition, follower) -> {
          if (advanced.contains(partition)) {
            checkpoints.append(partition, CHECKPOINT_KEY, follower.position().toByteArray());
          }
        });
    advanced.clear();
    checkpointAtNs = System.nanoTime() + CHECKPOINT_NS;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    scanner.close();
    checkpoints.close();
  }
}
