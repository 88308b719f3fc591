package dev.outcry.matcher.node;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes one partition's feeds in transactions, each with its progress. After any exception the
 * fate of the last transaction is unknown, so the writer must be closed and a new one opened.
 */
final class FeedWriter implements AutoCloseable {
  private static final byte[] PROGRESS_KEY = {0};

  /** How long progress through events with nothing public in them may go unwritten. */
  private static final long QUIET_COMMIT_NS = Duration.ofSeconds(1).toNanos();

  private static final Timer COMMITS =
      Meters.histogram("matcher.feed.commit", "The time of a commit of the feeds");

  private final int partition;
  private final Producer<byte[], byte[]> producer;
  private final FeedCopier copier;
  private EventPosition committed;
  private long committedAtNs = System.nanoTime();
  private boolean advanced;
  private boolean inTransaction;

  /** Fences every earlier writer of the partition, and continues from what they committed. */
  FeedWriter(KafkaJournal journal, LogScanner committedRecords, int partition) {
    this.partition = partition;
    producer =
        journal.producer(
            "feeds",
            Map.of(
                "transactional.id",
                "outcry.feeds." + partition,
                "transaction.timeout.ms",
                20_000,
                "buffer.memory",
                4L << 20,
                "batch.size",
                64 << 10,
                // A commit sends at once what is waiting, so this delays nothing.
                "linger.ms",
                1000));
    try {
      producer.initTransactions();
      // Only this transactional id writes this partition, so no other can hold the reading back.
      committed = committedRecords.progress(partition);
    } catch (RuntimeException e) {
      producer.close(Duration.ZERO);
      throw e;
    }
    copier = new FeedCopier(committed, this::send);
  }

  EventPosition committed() {
    return committed;
  }

  void copy(ConsumerRecord<byte[], byte[]> event) {
    copier.read(event.offset(), event.key(), event.value());
    advanced = true;
  }

  /** Commits what has been copied, if that is due, and returns whether it did. */
  boolean commit() {
    if (!inTransaction && !(advanced && System.nanoTime() - committedAtNs >= QUIET_COMMIT_NS)) {
      return false;
    }
    EventPosition progress = copier.progress();
    send(Topic.PROGRESS, PROGRESS_KEY, progress.toByteArray());
    COMMITS.record(producer::commitTransaction);
    committed = progress;
    committedAtNs = System.nanoTime();
    inTransaction = false;
    advanced = false;
    return true;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any send has.
  private void send(Topic topic, byte[] key, byte[] value) {
    if (!inTransaction) {
      producer.beginTransaction();
      inTransaction = true;
    }
    producer.send(new ProducerRecord<>(topic.kafkaName(), partition, key, value));
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
