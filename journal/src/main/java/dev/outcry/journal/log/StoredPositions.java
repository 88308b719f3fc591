package dev.outcry.journal.log;

import com.google.protobuf.Parser;
import dev.outcry.journal.Formats;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.RecorderProgress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Finds in Kafka the positions from which a reader can start, without reading a whole log. */
public final class StoredPositions {
  private StoredPositions() {}

  /**
   * Returns the latest checkpoint of the command log, or its beginning. A former sequencer can
   * write one late, from before the start of a pruned log, and that is passed over.
   */
  public static LogPosition checkpoint(LogScanner scanner, int partition) {
    long start = scanner.start(Topic.COMMANDS.partition(partition));
    Predicate<ConsumerRecord<byte[], byte[]>> inLog =
        record -> parse(LogPosition.parser(), record, Topic.CHECKPOINTS).getOffset() >= start;
    var last = lastRecord(scanner, Topic.CHECKPOINTS, partition, inLog);
    return parse(LogPosition.parser(), last, Topic.CHECKPOINTS);
  }

  /**
   * Returns how far the feeds have copied the events. To a scanner of all records this may be from
   * an aborted transaction: not yet true of the feeds, but still a true position in the events.
   */
  public static EventPosition feedProgress(LogScanner scanner, int partition) {
    var last = lastRecord(scanner, Topic.PROGRESS, partition, record -> true);
    return parse(EventPosition.parser(), last, Topic.PROGRESS);
  }

  /** Returns the end of the events that follow one another with no gap. */
  public static EventPosition eventsEnd(LogScanner scanner, int partition) {
    EventPosition known = feedProgress(scanner, partition);
    while (true) {
      try {
        return eventsEndAfter(known, scanner, partition);
      } catch (MissingDataException e) {
        // The feeds may have gone on meanwhile, and retention after them.
        EventPosition later = feedProgress(scanner, partition);
        if (later.equals(known)) {
          throw e;
        }
        known = later;
      }
    }
  }

  private static EventPosition eventsEndAfter(
      EventPosition known, LogScanner scanner, int partition) {
    EventFollower follower = new EventFollower(known);
    TopicPartition events = Topic.EVENTS.partition(partition);
    scanner.scan(
        events,
        known.getOffset(),
        scanner.end(events),
        record -> {
          follower.read(record.offset(), record.key(), record.value());
          return true;
        });
    return follower.position();
  }

  /** Returns the first offset of the commands that the history lacks, if there is a recorder. */
  public static OptionalLong recorded(LogScanner scanner, int partition) {
    ConsumerRecord<byte[], byte[]> last =
        lastRecord(scanner, Topic.RECORDED, partition, record -> true);
    if (last == null || last.value() == null) {
      return OptionalLong.empty();
    }
    var progress =
        Formats.parse(RecorderProgress.parser(), last.value(), Topic.RECORDED, last.offset());
    Formats.check(progress.getFormat(), Topic.RECORDED, last.offset());
    return OptionalLong.of(progress.getOffset());
  }

  /** Makes the record that {@link #recorded} reads. With no offset, there is no recorder. */
  public static ProducerRecord<byte[], byte[]> recordedRecord(int partition, OptionalLong offset) {
    var progress =
        RecorderProgress.newBuilder().setFormat(Formats.VERSION).setOffset(offset.orElse(0));
    byte[] value = offset.isEmpty() ? null : progress.build().toByteArray();
    return new ProducerRecord<>(Topic.RECORDED.kafkaName(), partition, new byte[] {0}, value);
  }

  private static <T> T parse(
      Parser<T> parser, @Nullable ConsumerRecord<byte[], byte[]> record, Topic topic) {
    return Formats.parse(parser, record == null ? null : record.value(), topic, -1);
  }

  private static @Nullable ConsumerRecord<byte[], byte[]> lastRecord(
      LogScanner scanner,
      Topic topic,
      int number,
      Predicate<ConsumerRecord<byte[], byte[]>> counts) {
    TopicPartition partition = topic.partition(number);
    Deque<ConsumerRecord<byte[], byte[]>> records = new ArrayDeque<>();
    long to = scanner.end(partition);
    long start = to == 0 ? 0 : scanner.start(partition);
    // Transaction markers, aborted records and compaction leave offsets with nothing to read.
    for (long span = 8; records.isEmpty() && to > start; span *= 4) {
      long from = Math.max(start, to - span);
      scanner.scan(partition, from, to, records::add);
      records.removeIf(counts.negate());
      to = from;
    }
    return records.peekLast();
  }
}
