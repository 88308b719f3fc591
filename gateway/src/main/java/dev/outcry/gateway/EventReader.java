package dev.outcry.gateway;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.journal.Journal;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.PartitionStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads and decodes every partition's events, on its own thread, a little ahead of the gateway. */
final class EventReader implements AutoCloseable {
  private static final Duration IDLE_WAIT = Duration.ofSeconds(1);
  private static final int BATCH_BYTES = 256 << 10;
  private static final int MAX_BATCHES_AHEAD = 4;

  private final Worker worker;
  private final LogTail events;
  private final List<EventFollower> followers;
  private final Runnable sampleLag;
  private final Executor loop;
  private final Consumer<EventRecord> gateway;
  private Iterator<ConsumerRecord<byte[], byte[]>> polled = Collections.emptyIterator();
  private int batchesAhead;

  EventReader(
      NodeContext node,
      StatusReporter status,
      List<EventPosition> start,
      Executor loop,
      Consumer<EventRecord> gateway) {
    this.loop = loop;
    this.gateway = gateway;
    followers = start.stream().map(EventFollower::new).toList();
    events = node.journal().lowLatencyTail(Topic.EVENTS, "events", Journal.LONGEST_FETCH_WAIT_MS);
    events.assign(IntStream.range(0, start.size()).boxed().toList());
    for (int partition = 0; partition < start.size(); partition++) {
      events.seek(partition, start.get(partition).getOffset());
    }
    sampleLag = status.lagSampler(events, PartitionStatus.Builder::setLag);
    worker = node.newWorker("events");
    worker.start(this::step, events::close);
  }

  private Duration step() {
    if (batchesAhead == MAX_BATCHES_AHEAD) {
      return IDLE_WAIT;
    }
    if (!polled.hasNext()) {
      polled = events.poll(IDLE_WAIT).iterator();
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

  private List<EventRecord> nextBatch() {
    List<EventRecord> batch = new ArrayList<>();
    for (int bytes = 0; bytes < BATCH_BYTES && polled.hasNext(); ) {
      ConsumerRecord<byte[], byte[]> record = polled.next();
      EventHeader header =
          followers.get(record.partition()).read(record.offset(), record.key(), record.value());
      if (header != null) {
        batch.add(EventRecord.decode(record.partition(), record.offset(), header, record.value()));
        bytes += record.value().length;
      }
    }
    return batch;
  }

  @Override
  public void close() {
    worker.close();
  }
}
