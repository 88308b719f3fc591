package dev.outcry.journal;

import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.LogPosition;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Reads known ranges of any partition, on one thread. A {@code KafkaException} from it is worth
 * another try; a {@link JournalException} is not.
 */
public final class LogScanner implements AutoCloseable {
  private final KafkaJournal journal;
  private final Consumer<byte[], byte[]> consumer;

  private LogScanner(KafkaJournal journal, String isolation) {
    this.journal = journal;
    // A waiting fetch would hold up the next range.
    consumer =
        journal.consumer("scan", Map.of("isolation.level", isolation, "fetch.max.wait.ms", 1));
  }

  /** Sees every record, those of open and aborted transactions too. */
  public static LogScanner ofAll(KafkaJournal journal) {
    return new LogScanner(journal, "read_uncommitted");
  }

  public static LogScanner ofCommitted(KafkaJournal journal) {
    return new LogScanner(journal, "read_committed");
  }

  /** Returns the first offset that has not been pruned. */
  public long start(TopicPartition partition) {
    return offset(partition, OffsetSpec.earliest());
  }

  /** Returns the offset after the last replicated record, even inside an open transaction. */
  public long end(TopicPartition partition) {
    return offset(partition, OffsetSpec.latest());
  }

  /** Returns the offset of the first record stamped at or after a time, if there is one. */
  public OptionalLong firstSince(TopicPartition partition, long timeMs) {
    long offset = offset(partition, OffsetSpec.forTimestamp(timeMs));
    return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
  }

  private long offset(TopicPartition partition, OffsetSpec spec) {
    var offsets = journal.admin().listOffsets(Map.of(partition, spec));
    return KafkaJournal.await(offsets.partitionResult(partition)).offset();
  }

  /** Visits the records from one offset and before another, until the visitor returns false. */
  public void scan(
      TopicPartition partition,
      long from,
      long to,
      Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
    if (from >= to) {
      return;
    }
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    long reached = from;
    long deadline = System.nanoTime() + KafkaJournal.PATIENCE.toNanos();
    while (reached < to) {
      for (ConsumerRecord<byte[], byte[]> record : poll()) {
        if (record.offset() >= to || !visitor.test(record)) {
          return;
        }
      }
      long position = consumer.position(partition);
      if (position > reached) {
        reached = position;
        deadline = System.nanoTime() + KafkaJournal.PATIENCE.toNanos();
      } else if (System.nanoTime() > deadline) {
        throw new TimeoutException("no records from " + partition + " at offset " + reached);
      }
    }
  }

  private Iterable<ConsumerRecord<byte[], byte[]>> poll() {
    try {
      return consumer.poll(Duration.ofMillis(100));
    } catch (OffsetOutOfRangeException e) {
      throw missingData(e);
    }
  }

  /** Says which data is gone. */
  public static JournalException missingData(OffsetOutOfRangeException cause) {
    var first = cause.offsetOutOfRangePartitions().entrySet().iterator().next();
    return new JournalException(
        "%s has no offset %s: Kafka has lost or deleted data that is still needed"
            .formatted(first.getKey(), first.getValue()),
        cause);
  }

  /** Returns the latest checkpoint of the command log, or its beginning. */
  public LogPosition checkpoint(int partition) {
    return Formats.parse(
        LogPosition.parser(), lastValue(Topic.CHECKPOINTS, partition), Topic.CHECKPOINTS, -1);
  }

  /**
   * Returns how far the feeds have copied the events. To a scanner of all records this may be from
   * an aborted transaction: not yet true of the feeds, but still a true position in the events.
   */
  public EventPosition progress(int partition) {
    return Formats.parse(
        EventPosition.parser(), lastValue(Topic.PROGRESS, partition), Topic.PROGRESS, -1);
  }

  /** Returns the end of the events that follow one another with no hole. */
  public EventPosition eventsEnd(int partition) {
    EventPosition known = progress(partition);
    EventFollower follower = new EventFollower(known);
    TopicPartition events = Topic.EVENTS.partition(partition);
    scan(
        events,
        known.getOffset(),
        end(events),
        record -> {
          follower.read(record.offset(), record.key(), record.value());
          return true;
        });
    return follower.position();
  }

  private byte @Nullable [] lastValue(Topic topic, int number) {
    TopicPartition partition = topic.partition(number);
    Deque<byte[]> values = new ArrayDeque<>();
    long to = end(partition);
    long start = to == 0 ? 0 : start(partition);
    // Markers, aborted records and compaction leave offsets with nothing to read.
    for (long span = 8; values.isEmpty() && to > start; span *= 4) {
      long from = Math.max(start, to - span);
      scan(partition, from, to, record -> values.add(record.value()));
      to = from;
    }
    return values.peekLast();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
