package dev.outcry.journal.log;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes one topic from one thread, without waiting for each record. It blocks when Kafka falls
 * behind. After a failed send it drops everything until {@link #recover}, since nothing that
 * follows a hole counts.
 */
public final class Appender implements RecordSink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Appender.class);

  private final KafkaJournal journal;
  private final Topic topic;
  private final Timer writes;
  private final Counter bytes;
  private final Counter failures;
  private Producer<byte[], byte[]> producer;
  private AtomicReference<Exception> failure = new AtomicReference<>();

  public Appender(KafkaJournal journal, Topic topic) {
    this.journal = journal;
    this.topic = topic;
    String[] tags = {"topic", topic.kafkaName()};
    writes = Meters.histogram("kafka.write", "From a send to Kafka's acknowledgement", tags);
    bytes = Meters.counter("kafka.written.bytes", "Bytes of record values sent to Kafka", tags);
    failures =
        Meters.counter("kafka.write.failures", "Times that writing had to start afresh", tags);
    producer = journal.producer(topic.kafkaName(), Map.of());
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the result.
  public void append(int partition, byte[] key, byte[] value) {
    AtomicReference<Exception> first = failure;
    if (first.get() != null) {
      return;
    }
    bytes.increment(value.length);
    long startNs = System.nanoTime();
    try {
      producer.send(
          new ProducerRecord<>(topic.kafkaName(), partition, key, value),
          (written, error) -> {
            first.compareAndSet(null, error);
            writes.record(System.nanoTime() - startNs, TimeUnit.NANOSECONDS);
          });
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      first.compareAndSet(null, e);
    }
  }

  /**
   * Returns true if a send has failed, having made a new producer. Any record appended so far, to
   * any partition, may then be missing.
   */
  public boolean recover() {
    Exception cause = failure.get();
    if (cause == null) {
      return false;
    }
    if (cause instanceof AuthorizationException
        || cause instanceof AuthenticationException
        || cause instanceof RecordTooLargeException) {
      throw new JournalException("cannot write to " + topic + ": " + cause.getMessage(), cause);
    }
    failures.increment();
    LOG.warn("A write to {} failed, so writing starts afresh: {}", topic, cause.getMessage());
    producer.close(Duration.ZERO);
    producer = journal.producer(topic.kafkaName(), Map.of());
    failure = new AtomicReference<>();
    return true;
  }

  @Override
  public void close() {
    producer.close(Duration.ofMillis(500));
  }
}
