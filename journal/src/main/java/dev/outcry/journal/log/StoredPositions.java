package dev.outcry.journal.log;

import com.google.common.primitives.Ints;
import com.google.protobuf.Parser;
import dev.outcry.journal.ForeignRecords;
import dev.outcry.journal.Formats;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.RecorderProgress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Finds in Kafka the positions from which a reader can start, without reading a whole log. */
public final class StoredPositions {
  /** The key of every partition's position, before keys named their partitions. */
  private static final byte[] OLD_KEY = {0};

  private StoredPositions() {}

  /** Returns the key of a position. It names the partition, so that a stray copy does not count. */
  public static byte[] key(int partition) {
    return Ints.toByteArray(partition);
  }

  /**
   * Returns the latest checkpoint of the command log, or its beginning. A former sequencer can
   * write one late, from before the start of a pruned log, and that is passed over.
   */
  public static LogPosition checkpoint(LogScanner scanner, int partition) {
    long start = scanner.start(Topic.COMMANDS.partition(partition));
    return latest(
            scanner,
            Topic.CHECKPOINTS.partition(partition),
            record -> position(record, LogPosition.parser()).filter(LogPosition::hasEpoch),
            checkpoint -> checkpoint.getOffset() >= start)
        .stream()
        .max(Comparator.comparingLong(LogPosition::getOffset))
        .orElse(LogPosition.getDefaultInstance());
  }

  /**
   * Returns how far the feeds have copied the events. To a scanner of all records this may be from
   * an aborted transaction: not yet true of the feeds, but still a true position in the events.
   */
  public static EventPosition feedProgress(LogScanner scanner, int partition) {
    // The furthest and not the last, which could be a copy of an old one and repeat trades.
    return latest(
            scanner,
            Topic.PROGRESS.partition(partition),
            record -> position(record, EventPosition.parser()).filter(EventPosition::hasEpoch),
            progress -> true)
        .stream()
        .max(Comparator.comparingLong(EventPosition::getOffset))
        .orElse(EventPosition.getDefaultInstance());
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
    List<OptionalLong> offsets =
        latest(
            scanner,
            Topic.RECORDED.partition(partition),
            StoredPositions::recordedOffset,
            offset -> true);
    return offsets.isEmpty() ? OptionalLong.empty() : offsets.get(offsets.size() - 1);
  }

  private static Optional<OptionalLong> recordedOffset(ConsumerRecord<byte[], byte[]> record) {
    if (!Arrays.equals(record.key(), key(record.partition()))) {
      return Optional.empty();
    }
    if (record.value() == null) {
      return Optional.of(OptionalLong.empty());
    }
    return Optional.ofNullable(
            Formats.read(
                RecorderProgress.parser(),
                record.value(),
                progress -> progress.getFormat() == Formats.VERSION,
                Topic.RECORDED,
                record.offset()))
        .map(progress -> OptionalLong.of(progress.getOffset()));
  }

  /** Makes the record that {@link #recorded} reads. With no offset, there is no recorder. */
  public static ProducerRecord<byte[], byte[]> recordedRecord(int partition, OptionalLong offset) {
    var progress =
        RecorderProgress.newBuilder().setFormat(Formats.VERSION).setOffset(offset.orElse(0));
    byte[] value = offset.isEmpty() ? null : progress.build().toByteArray();
    return new ProducerRecord<>(Topic.RECORDED.kafkaName(), partition, key(partition), value);
  }

  private static <T> Optional<T> position(ConsumerRecord<byte[], byte[]> record, Parser<T> parser) {
    return Arrays.equals(record.key(), key(record.partition()))
            || Arrays.equals(record.key(), OLD_KEY)
        ? Optional.ofNullable(Formats.tryParse(parser, record.value()))
        : Optional.empty();
  }

  /**
   * Returns the last few positions that count, oldest first, or none if there is none.
   *
   * @param reader gives nothing for a foreign record
   */
  private static <T> List<T> latest(
      LogScanner scanner,
      TopicPartition partition,
      Function<ConsumerRecord<byte[], byte[]>, Optional<T>> reader,
      Predicate<T> counts) {
    List<T> found = new ArrayList<>();
    long to = scanner.end(partition);
    long start = to == 0 ? 0 : scanner.start(partition);
    // Transaction markers, aborted records and compaction leave offsets with nothing to read.
    for (long span = 16; found.isEmpty() && to > start; span *= 4) {
      long from = Math.max(start, to - span);
      scanner.scan(
          partition,
          from,
          to,
          record -> {
            reader.apply(record).ifPresentOrElse(found::add, () -> ForeignRecords.skipped(record));
            return true;
          });
      found.removeIf(counts.negate());
      to = from;
    }
    return found;
  }
}
