package dev.outcry.journal.log;

import com.google.protobuf.Parser;
import dev.outcry.journal.Formats;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.LogPosition;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.common.TopicPartition;

/** Finds in Kafka the positions from which a reader can start, without reading a whole log. */
public final class StoredPositions {
  private StoredPositions() {}

  /** Returns the latest checkpoint of the command log, or its beginning. */
  public static LogPosition checkpoint(LogScanner scanner, int partition) {
    return last(LogPosition.parser(), scanner, Topic.CHECKPOINTS, partition);
  }

  /**
   * Returns how far the feeds have copied the events. To a scanner of all records this may be from
   * an aborted transaction: not yet true of the feeds, but still a true position in the events.
   */
  public static EventPosition feedProgress(LogScanner scanner, int partition) {
    return last(EventPosition.parser(), scanner, Topic.PROGRESS, partition);
  }

  /** Returns the end of the events that follow one another with no gap. */
  public static EventPosition eventsEnd(LogScanner scanner, int partition) {
    EventPosition known = feedProgress(scanner, partition);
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

  private static <T> T last(Parser<T> parser, LogScanner scanner, Topic topic, int number) {
    TopicPartition partition = topic.partition(number);
    Deque<byte[]> values = new ArrayDeque<>();
    long to = scanner.end(partition);
    long start = to == 0 ? 0 : scanner.start(partition);
    // Transaction markers, aborted records and compaction leave offsets with nothing to read.
    for (long span = 8; values.isEmpty() && to > start; span *= 4) {
      long from = Math.max(start, to - span);
      scanner.scan(partition, from, to, record -> values.add(record.value()));
      to = from;
    }
    return Formats.parse(parser, values.peekLast(), topic, -1);
  }
}
