package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Mailbox;
import dev.outcry.journal.Topic;
import dev.outcry.journal.Worker;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.status.StatusReporter;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.WakeupException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The feed thread: copies the events of the owned partitions to the public topics. */
final class FeedPublisher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FeedPublisher.class);
  private static final Duration IDLE_WAIT = Duration.ofSeconds(1);
  private static final Duration BACKLOG_WAIT = Duration.ofMillis(2);
  private static final long LONGEST_ROUND_NS = Duration.ofMillis(100).toNanos();
  private static final long LONGEST_REST_NS = Duration.ofMillis(200).toNanos();
  private static final int REST_PER_COMMIT_TIME = 19;

  private final KafkaJournal journal;
  private final StatusReporter.LagSampler lag;
  private final Runnable confirmOwnership;
  private final Mailbox mailbox = new Mailbox();
  private final LogScanner scanner;
  private final Consumer<byte[], byte[]> events;
  private final Map<Integer, FeedWriter> writers = new HashMap<>();
  private final AtomicLongArray fed;
  private boolean rested;

  FeedPublisher(KafkaJournal journal, StatusReporter.LagSampler lag, Runnable confirmOwnership) {
    this.journal = journal;
    this.lag = lag;
    this.confirmOwnership = confirmOwnership;
    scanner = LogScanner.ofCommitted(journal);
    int waitMs =
        Math.min(2 * journal.settings().pace().heartbeatMs(), KafkaJournal.LONGEST_FETCH_WAIT_MS);
    events =
        journal.consumer("feeds", Map.of("max.poll.records", 100_000, "fetch.max.wait.ms", waitMs));
    fed = new AtomicLongArray(journal.partitions());
  }

  /** Takes the group's word. Callable from any thread. */
  void own(List<Integer> partitions) {
    mailbox.execute(
        () -> {
          List.copyOf(writers.keySet()).stream()
              .filter(p -> !partitions.contains(p))
              .forEach(this::drop);
          partitions.stream().filter(p -> !writers.containsKey(p)).forEach(this::open);
        });
    events.wakeup();
  }

  /** Returns how many of a partition's events are known to be in the feeds. */
  long eventsFed(int partition) {
    return fed.get(partition);
  }

  void step() {
    lag.sample(events);
    mailbox.runWaiting(writers.isEmpty() ? IDLE_WAIT : Duration.ZERO);
    if (!copy(IDLE_WAIT) || !rested) {
      commit();
      return;
    }
    // The first fetch was sent before the rest, and holds little of what came during it.
    long until = System.nanoTime() + LONGEST_ROUND_NS;
    boolean more = true;
    while (more && System.nanoTime() < until) {
      more = copy(BACKLOG_WAIT) && isBehind();
    }
    commit();
  }

  private boolean isBehind() {
    return events.assignment().stream().anyMatch(p -> events.currentLag(p).orElse(0) > 0);
  }

  private boolean copy(Duration wait) {
    if (writers.isEmpty()) {
      return false;
    }
    ConsumerRecords<byte[], byte[]> records;
    try {
      records = events.poll(wait);
    } catch (WakeupException e) {
      return false;
    } catch (OffsetOutOfRangeException e) {
      throw LogScanner.missingData(e);
    }
    for (TopicPartition partition : records.partitions()) {
      FeedWriter writer = writers.get(partition.partition());
      if (writer != null) {
        attempt(partition.partition(), () -> records.records(partition).forEach(writer::copy));
      }
    }
    return !records.isEmpty();
  }

  /**
   * A lone event is committed at once. But a transaction costs many requests, so a rest follows,
   * which keeps commits to a small share of the machine under steady load.
   */
  private void commit() {
    long start = System.nanoTime();
    rested = false;
    Map.copyOf(writers)
        .forEach(
            (partition, writer) ->
                attempt(
                    partition,
                    () -> {
                      rested |= writer.commit();
                      fed.set(partition, writer.committed().getNextNumber());
                    }));
    if (rested && !isBehind()) {
      long rest = Math.min(LONGEST_REST_NS, (System.nanoTime() - start) * REST_PER_COMMIT_TIME);
      Worker.pause(Duration.ofNanos(rest));
    }
  }

  private void open(int partition) {
    attempt(
        partition,
        () -> {
          FeedWriter writer = new FeedWriter(journal, scanner, partition);
          writers.put(partition, writer);
          assign();
          events.seek(Topic.EVENTS.partition(partition), writer.committed().getOffset());
        });
  }

  /** After a failure the partition is left alone until the group has said again who owns it. */
  private void attempt(int partition, Runnable work) {
    try {
      work.run();
    } catch (InterruptException e) {
      throw e;
    } catch (AuthorizationException | AuthenticationException e) {
      throw new JournalException("cannot write the feeds: " + e.getMessage(), e);
    } catch (KafkaException | IllegalStateException e) {
      // A transactional producer that has failed in the background refuses with the latter.
      LOG.warn("Partition {}'s feeds start afresh: {}", partition, e.getMessage());
      drop(partition);
      confirmOwnership.run();
    }
  }

  private void drop(int partition) {
    FeedWriter writer = writers.remove(partition);
    if (writer != null) {
      writer.close();
      assign();
    }
  }

  private void assign() {
    events.assign(writers.keySet().stream().map(Topic.EVENTS::partition).toList());
  }

  @Override
  public void close() {
    writers.values().forEach(FeedWriter::close);
    events.close(CloseOptions.timeout(Duration.ZERO));
    scanner.close();
  }
}
