package dev.outcry.gateway;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.errors.InterruptException;

/** Reads and decodes every partition's events, on its own thread, a little ahead of the gateway. */
final class EventReader implements AutoCloseable {
  private static final int HANDFUL_BYTES = 256 << 10;
  private static final int HANDFULS_AHEAD = 4;

  private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
  private final List<EventFollower> followers;
  private final StatusReporter.LagSampler lag;
  private final Executor loop;
  private final Consumer<EventRecord> gateway;
  private final Semaphore credit = new Semaphore(HANDFULS_AHEAD);
  private List<EventRecord> handful = new ArrayList<>();
  private int bytes;

  EventReader(
      KafkaJournal journal,
      List<EventPosition> start,
      Executor loop,
      Consumer<EventRecord> gateway,
      StatusReporter.LagSampler lag) {
    this.lag = lag;
    this.loop = loop;
    this.gateway = gateway;
    followers = start.stream().map(EventFollower::new).toList();
    consumer = journal.promptConsumer("events", KafkaJournal.LONGEST_FETCH_WAIT_MS);
    consumer.assign(IntStream.range(0, start.size()).mapToObj(Topic.EVENTS::partition).toList());
    for (int partition = 0; partition < start.size(); partition++) {
      consumer.seek(Topic.EVENTS.partition(partition), start.get(partition).getOffset());
    }
  }

  void step() {
    try {
      consumer.poll(Duration.ofSeconds(1)).forEach(this::read);
    } catch (OffsetOutOfRangeException e) {
      throw LogScanner.missingData(e);
    }
    handOver();
    lag.sample(consumer);
  }

  private void read(ConsumerRecord<byte[], byte[]> record) {
    EventHeader header =
        followers.get(record.partition()).read(record.offset(), record.key(), record.value());
    if (header != null) {
      handful.add(EventRecord.decode(record.partition(), record.offset(), header, record.value()));
      bytes += record.value().length;
      if (bytes >= HANDFUL_BYTES) {
        handOver();
      }
    }
  }

  private void handOver() {
    if (handful.isEmpty()) {
      return;
    }
    try {
      credit.acquire();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    List<EventRecord> records = handful;
    handful = new ArrayList<>();
    bytes = 0;
    loop.execute(
        () -> {
          records.forEach(gateway);
          credit.release();
        });
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
