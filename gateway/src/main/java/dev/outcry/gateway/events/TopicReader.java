package dev.outcry.gateway.events;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.journal.Journal;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.PartitionStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Reads and decodes the events topic, for the partitions that no matcher serves. It has its own
 * thread, which runs a little ahead of the gateway's.
 */
final class TopicReader implements AutoCloseable {
  private static final Duration IDLE_WAIT = Duration.ofSeconds(1);
  private static final int BATCH_BYTES = 256 << 10;
  private static final int MAX_BATCHES_AHEAD = 4;

  private final Journal journal;
  private final StatusReporter status;
  private final Worker worker;
  private final LogTail events;
  private final Map<Integer, EventFollower> followers = new TreeMap<>();
  private final Set<Integer> stopped = ConcurrentHashMap.newKeySet();
  private final Runnable sampleLag;
  private final Executor loop;
  private final Consumer<EventRecord> gateway;
  private Iterator<ConsumerRecord<byte[], byte[]>> polled = Collections.emptyIterator();
  private int batchesAhead;
  private boolean changed;

  TopicReader(
      NodeContext node, StatusReporter status, Executor loop, Consumer<EventRecord> gateway) {
    this.status = status;
    this.loop = loop;
    this.gateway = gateway;
    journal = node.journal();
    // A newly followed partition is not read until the waiting fetch returns, so keep that short.
    events = journal.lowLatencyTail(Topic.EVENTS, "events", journal.timing().heartbeatMs());
    sampleLag = status.lagSampler(events, PartitionStatus.Builder::setLag);
    worker = node.newWorker("events");
    worker.start(this::step, events::close);
  }

  /** Reads a partition from a cursor on, or with none stops reading it. For any thread. */
  void follow(int partition, @Nullable Cursor from) {
    worker.execute(
        () -> {
          followers.remove(partition);
          status.setLag(partition, 0);
          status.setFault(partition, "");
          if (from != null) {
            followers.put(partition, new EventFollower(StoredEvents.positionOf(from)));
          }
          stopped.remove(partition);
          changed = true;
        });
    events.wakeUp();
  }

  /** Returns whether a partition has a record that this build cannot read past. For any thread. */
  boolean hasStopped(int partition) {
    return stopped.contains(partition);
  }

  private Duration step() {
    if (changed) {
      changed = false;
      events.assign(followers.keySet());
      polled = Collections.emptyIterator();
      followers.forEach((p, follower) -> events.seek(p, follower.position().getOffset()));
    }
    if (batchesAhead == MAX_BATCHES_AHEAD || followers.isEmpty()) {
      return IDLE_WAIT;
    }
    try {
      if (!polled.hasNext()) {
        polled = events.poll(IDLE_WAIT).iterator();
      }
    } catch (MissingDataException e) {
      seekWithin(e);
    }
    List<EventRecord> batch = nextBatch();
    if (!batch.isEmpty()) {
      batchesAhead++;
      loop.execute(
          () -> {
            batch.forEach(gateway);
            worker.execute(() -> batchesAhead--);
          });
    }
    sampleLag.run();
    return Duration.ZERO;
  }

  /**
   * A cursor from a matcher can be ahead of the topic, or its offset can be from before the topic's
   * start. Only if its next event has been deleted is there no way on.
   */
  private void seekWithin(MissingDataException missing) {
    int partition = missing.partition();
    EventPosition position = Objects.requireNonNull(followers.get(partition)).position();
    try (LogScanner scanner = journal.scanner()) {
      long offset = StoredEvents.within(scanner, partition, position).orElseThrow(() -> missing);
      events.seek(partition, offset);
    } catch (RetriableException e) {
      // The next poll fails again, and so leads here again.
    }
  }

  private List<EventRecord> nextBatch() {
    List<EventRecord> batch = new ArrayList<>();
    for (int bytes = 0; bytes < BATCH_BYTES && polled.hasNext(); ) {
      ConsumerRecord<byte[], byte[]> record = polled.next();
      EventFollower follower = followers.get(record.partition());
      EventHeader header =
          follower == null ? null : follower.read(record.offset(), record.key(), record.value());
      if (header != null) {
        batch.add(EventRecord.decode(record.partition(), record.offset(), header, record.value()));
        bytes += record.value().length;
      } else if (follower != null && !follower.fault().isEmpty()) {
        stopped.add(record.partition());
        status.setFault(record.partition(), follower.fault());
      }
    }
    return batch;
  }

  @Override
  public void close() {
    worker.close();
  }
}
