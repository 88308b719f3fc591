package dev.outcry.journal.log;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.Topic;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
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
 * behind. A failed send leaves a gap, and readers ignore all that follows a gap, so after one it
 * drops every record until {@link #recover}.
 */
public final class Appender implements RecordSink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Appender.class);

  private final Journal journal;
  private final Topic topic;
  private final Timer writes;
  private final Counter bytes;
  private final Counter failures;
  private final Map<String, Object> tuning;
  private volatile LogWriter writer;
  private AtomicReference<Exception> failure = new AtomicReference<>();

  public Appender(Journal journal, Topic topic) {
    this(journal, topic, Map.of());
  }

  public Appender(Journal journal, Topic topic, Map<String, Object> tuning) {
    this.tuning = tuning;
    this.journal = journal;
    this.topic = topic;
    String[] tags = {"topic", topic.kafkaName()};
    writes = Meters.histogram("kafka.write", "From a send to Kafka's acknowledgement", tags);
    bytes = Meters.counter("kafka.written.bytes", "Bytes of record values sent to Kafka", tags);
    failures =
        Meters.counter("kafka.write.failures", "Times that writing had to start afresh", tags);
    writer = journal.writer(topic.kafkaName(), tuning);
  }

  /** Looks the topic up, on any thread, so that the next append need not wait for that. */
  public void prepare() {
    try {
      writer.prepare(topic);
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException | IllegalStateException replaced) {
      LOG.debug("The writer of {} was replaced during a look-up", topic, replaced);
    }
  }

  @Override
  public void append(int partition, byte[] key, byte[] value) {
    append(partition, key, value, () -> {});
  }

  /** Runs {@code written}, on another thread, once Kafka has this record and all before it. */
  public void append(int partition, byte[] key, byte[] value, Runnable written) {
    AtomicReference<Exception> first = failure;
    if (first.get() != null) {
      return;
    }
    bytes.increment(value.length);
    long startNs = System.nanoTime();
    try {
      writer.send(
          new ProducerRecord<>(topic.kafkaName(), partition, key, value),
          (metadata, error) -> {
            if (first.compareAndSet(null, error) && error == null) {
              written.run();
            }
            writes.record(System.nanoTime() - startNs, TimeUnit.NANOSECONDS);
          });
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      first.compareAndSet(null, e);
    }
  }

  /**
   * Returns true if a send has failed, having made a new writer. Any record appended so far, to any
   * partition, may then be missing.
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
    writer.close(Duration.ZERO);
    writer = journal.writer(topic.kafkaName(), tuning);
    failure = new AtomicReference<>();
    return true;
  }

  @Override
  public void close() {
    writer.close(Duration.ofMillis(500));
  }
}
