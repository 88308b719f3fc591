package dev.outcry.bench.exchange;

import dev.outcry.cli.Failure;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A plain Kafka consumer that reads a whole topic on its own thread, and counts its records. */
final class TopicCounter implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private final String topic;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final AtomicLong count = new AtomicLong();

  TopicCounter(String kafka, String topic, Consumer<byte[]> values) {
    this.topic = topic;
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            kafka,
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "max.poll.records",
            10_000,
            "receive.buffer.bytes",
            -1);
    consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.assign(
        consumer.partitionsFor(topic).stream()
            .map(p -> new TopicPartition(topic, p.partition()))
            .toList());
    Thread reader = new Thread(() -> read(values), "counter-" + topic);
    reader.setDaemon(true);
    reader.start();
  }

  private void read(Consumer<byte[]> values) {
    try (consumer) {
      while (true) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(TIMEOUT);
        records.forEach(record -> values.accept(record.value()));
        count.addAndGet(records.count());
      }
    } catch (WakeupException e) {
      // It has been closed.
    }
  }

  /** Waits for exactly this many records in all. */
  void await(long records) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (count.get() < records && System.nanoTime() < deadline) {
      LockSupport.parkNanos(1_000_000);
    }
    if (count.get() != records) {
      throw Failure.failed(topic + " has " + count + " records, where " + records + " were due");
    }
  }

  @Override
  public void close() {
    consumer.wakeup();
  }
}
