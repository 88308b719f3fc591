package dev.outcry.matcher.node;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.PartitionStatus;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The feed thread. It keeps a {@link FeedWriter} going for each partition that the node owns. */
final class FeedPublisher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FeedPublisher.class);
  private static final Duration IDLE_WAIT = Duration.ofSeconds(1);
  private static final Duration BACKLOG_WAIT = Duration.ofMillis(2);
  private static final long LONGEST_ROUND_NS = Duration.ofMillis(100).toNanos();
  private static final long LONGEST_PAUSE_NS = Duration.ofMillis(200).toNanos();

  /** The pause after a commit is this many times as long as the commit took. */
  private static final int PAUSE_RATIO = 19;

  private final NodeContext node;
  private final StatusReporter status;
  private final Runnable confirmOwnership;
  private final Worker worker;
  private final LogScanner scanner;
  private final LogTail events;
  private final Runnable sampleLag;
  private final Map<Integer, FeedWriter> writers = new TreeMap<>();
  private final Map<Integer, EventPosition> fed = new ConcurrentHashMap<>();
  private final Set<Integer> stopped = new HashSet<>();
  private boolean justCommitted;

  FeedPublisher(NodeContext node, StatusReporter status, Runnable confirmOwnership) {
    this.node = node;
    this.status = status;
    this.confirmOwnership = confirmOwnership;
    Journal journal = node.journal();
    scanner = journal.committedScanner();
    int waitMs = Math.min(2 * journal.timing().heartbeatMs(), Journal.LONGEST_FETCH_WAIT_MS);
    events =
        journal.tail(
            Topic.EVENTS,
            "feeds",
            Map.of("max.poll.records", 100_000, "fetch.max.wait.ms", waitMs));
    sampleLag = status.lagSampler(events, PartitionStatus.Builder::setFeedLag);
    worker = node.newWorker("feeds");
    worker.start(this::step, this::finish);
  }

  /** Publishes these partitions and no others. Callable from any thread. */
  void own(List<Integer> partitions) {
    worker.execute(
        () -> {
          List.copyOf(writers.keySet()).stream()
              .filter(p -> !partitions.contains(p))
              .forEach(this::drop);
          partitions.stream()
              .filter(p -> !writers.containsKey(p) && !stopped.contains(p))
              .forEach(this::open);
        });
    events.wakeUp();
  }

  /** Returns how far a partition's events are known to be in the feeds. */
  EventPosition fed(int partition) {
    return fed.getOrDefault(partition, EventPosition.getDefaultInstance());
  }

  /**
   * A lone event is committed at once. But a transaction costs many requests, so a pause follows
   * each commit, which leaves most of the machine to the order path under steady load.
   */
  private Duration step() {
    Platform clock = node.platform();
    // The first poll after a pause returns only what was fetched before the pause, so poll again.
    boolean more = copy(IDLE_WAIT) && justCommitted;
    long untilNs = clock.monotonicNs() + LONGEST_ROUND_NS;
    while (more && clock.monotonicNs() < untilNs) {
      more = copy(BACKLOG_WAIT) && events.isBehind();
    }
    long startNs = clock.monotonicNs();
    justCommitted = false;
    List.copyOf(writers.keySet())
        .forEach(partition -> withWriter(partition, w -> commit(partition, w)));
    long pauseNs = Math.min(LONGEST_PAUSE_NS, (clock.monotonicNs() - startNs) * PAUSE_RATIO);
    sampleLag.run();
    if (writers.isEmpty()) {
      return IDLE_WAIT;
    }
    return justCommitted && !events.isBehind() ? Duration.ofNanos(pauseNs) : Duration.ZERO;
  }

  private boolean copy(Duration wait) {
    if (writers.isEmpty()) {
      return false;
    }
    ConsumerRecords<byte[], byte[]> records;
    try {
      records = events.poll(wait);
    } catch (MissingDataException e) {
      attempt(e.partition(), () -> failAsOvertaken(e));
      return false;
    }
    for (TopicPartition partition : records.partitions()) {
      withWriter(partition.partition(), writer -> records.records(partition).forEach(writer::copy));
    }
    return !records.isEmpty();
  }

  /** A frozen node can wake to find that another has fed these events, and deleted them. */
  private void failAsOvertaken(MissingDataException missing) {
    int partition = missing.partition();
    TopicPartition topic = Topic.EVENTS.partition(partition);
    long start = scanner.start(topic);
    long progress = StoredPositions.feedProgress(scanner, partition).getOffset();
    throw progress < start || progress > scanner.end(topic)
        ? missing
        : new KafkaException("another matcher has written them further");
  }

  private void commit(int partition, FeedWriter writer) {
    justCommitted |= writer.commit();
    fed.put(partition, writer.committed());
  }

  private void open(int partition) {
    attempt(
        partition,
        () -> {
          FeedWriter writer = new FeedWriter(node, scanner, partition);
          writers.put(partition, writer);
          events.assign(writers.keySet());
          events.seek(partition, writer.committed().getOffset());
        });
  }

  private void withWriter(int partition, Consumer<FeedWriter> work) {
    FeedWriter writer = writers.get(partition);
    if (writer != null) {
      attempt(partition, () -> work.accept(writer));
    }
  }

  /**
   * After a failure the partition is left alone until the group has said again who owns it. A
   * writer that reopened at once could fence the rightful owner, and the two would take turns for
   * ever.
   */
  private void attempt(int partition, Runnable work) {
    try {
      work.run();
    } catch (InterruptException e) {
      throw e;
    } catch (AuthorizationException | AuthenticationException e) {
      throw new JournalException("cannot write the feeds: " + e.getMessage(), e);
    } catch (JournalException e) {
      String fault =
          "the feeds of partition %s have stopped: %s".formatted(partition, e.getMessage());
      LOG.error("The feeds of partition {} have stopped: {}", partition, e.getMessage());
      stopped.add(partition);
      drop(partition);
      status.setFault(partition, fault);
    } catch (KafkaException | IllegalStateException e) {
      // A transactional producer that has failed in the background throws the latter.
      LOG.warn("Partition {}'s feeds start afresh: {}", partition, e.getMessage());
      drop(partition);
      confirmOwnership.run();
    }
  }

  private void drop(int partition) {
    FeedWriter writer = writers.remove(partition);
    if (writer != null) {
      writer.close();
      events.assign(writers.keySet());
    }
  }

  private void finish() {
    writers.values().forEach(FeedWriter::close);
    events.close();
    scanner.close();
  }

  @Override
  public void close() {
    worker.close();
  }
}
