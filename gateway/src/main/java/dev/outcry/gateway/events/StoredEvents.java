package dev.outcry.gateway.events;

import dev.outcry.gateway.delivery.EventHistory.Page;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.Cursor;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.apache.kafka.common.TopicPartition;

/** Finds past events in Kafka. Its calls block. */
final class StoredEvents {
  private static final int READ_BYTES = 768 << 10;
  private static final int RECORD_OVERHEAD_BYTES = 64;
  private static final Duration TRAIL_WAIT = Duration.ofMillis(50);
  private static final Status PRUNED =
      Status.OUT_OF_RANGE.withDescription("the events after a cursor have been pruned");

  private StoredEvents() {}

  static EventPosition positionOf(Cursor cursor) {
    return EventPosition.newBuilder()
        .setNextNumber(cursor.getNextEvent())
        .setOffset(cursor.getOffset())
        .setTimeline(cursor.getTimeline())
        .build();
  }

  static Page pruned() {
    return Page.failed(PRUNED);
  }

  /**
   * Returns an offset that the topic has, or its end, from which a reader at this position misses
   * nothing. There is none if the reader's next event has been deleted.
   */
  static OptionalLong within(LogScanner scanner, int partition, EventPosition position) {
    TopicPartition topic = Topic.EVENTS.partition(partition);
    long start = scanner.start(topic);
    long end = scanner.end(topic);
    if (position.getOffset() >= start) {
      return OptionalLong.of(Math.min(position.getOffset(), end));
    }
    long[] firstNumber = {Long.MAX_VALUE};
    scanner.scan(
        topic,
        start,
        end,
        record -> {
          EventHeader header = EventFollower.headerOf(record.offset(), record.key());
          firstNumber[0] = header == null ? Long.MAX_VALUE : header.getNumber();
          return header == null;
        });
    return firstNumber[0] <= position.getNextNumber()
        ? OptionalLong.of(start)
        : OptionalLong.empty();
  }

  /**
   * Reads some events from a cursor on, and before a number. The cursor's offset is only where to
   * start looking.
   *
   * @param isPublished whether Kafka should have the cursor's next event
   */
  static Page read(
      LogScanner scanner, Platform platform, Cursor from, long until, boolean isPublished) {
    int partition = from.getPartition();
    EventPosition position = positionOf(from);
    OptionalLong start = within(scanner, partition, position);
    if (start.isEmpty()) {
      return pruned();
    }
    TopicPartition topic = Topic.EVENTS.partition(partition);
    EventFollower follower = new EventFollower(position);
    List<EventRecord> records = new ArrayList<>();
    int[] bytes = {0};
    scanner.scan(
        topic,
        start.getAsLong(),
        scanner.end(topic),
        record -> {
          EventHeader header = follower.read(record.offset(), record.key(), record.value());
          if (header != null) {
            records.add(EventRecord.decode(partition, record.offset(), header, record.value()));
          }
          bytes[0] += (record.value() == null ? 0 : record.value().length) + RECORD_OVERHEAD_BYTES;
          return bytes[0] < READ_BYTES && follower.nextNumber() < until;
        });
    if (!records.isEmpty()) {
      return Page.of(records);
    }
    if (!follower.fault().isEmpty()) {
      return Page.failed(Status.UNAVAILABLE.withDescription(follower.fault()));
    }
    if (bytes[0] >= READ_BYTES) {
      return Page.lookFrom(follower.position().getOffset());
    }
    platform.sleep(TRAIL_WAIT);
    // No event has an offset below its number, so that is where a wrong cursor starts again.
    return Page.lookFrom(isPublished ? from.getNextEvent() : follower.position().getOffset());
  }
}
