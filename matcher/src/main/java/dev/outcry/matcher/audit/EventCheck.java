package dev.outcry.matcher.audit;

import static dev.outcry.matcher.audit.MismatchException.between;
import static dev.outcry.matcher.audit.RecordRange.place;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.Partition;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Compares the replay's events with those that a reader of the topic would accept. */
final class EventCheck {
  private final RecordRange published;
  private final EventFollower follower;
  long matched;

  /** Starts at the next event of this state. */
  EventCheck(RecordRange published, Partition state) {
    this.published = published;
    follower =
        new EventFollower(
            EventPosition.newBuilder()
                .setNextNumber(state.nextEvent())
                .setTimeline(state.timeline())
                .build());
  }

  /** Returns false if the event has yet to be published. */
  boolean check(EventHeader header, EncodedBatch batch) {
    ConsumerRecord<byte[], byte[]> record = next();
    if (record == null) {
      return false;
    }
    if (!Arrays.equals(header.toByteArray(), record.key())) {
      throw mismatch(header.getNumber(), place(record), between(header, record.key()));
    }
    if (!Arrays.equals(batch.bytes(), record.value())) {
      throw mismatch(header.getNumber(), place(record), between(batch.decode(), record.value()));
    }
    matched++;
    return true;
  }

  private static MismatchException mismatch(long number, String place, String fault) {
    return new MismatchException("event %s in %s: %s".formatted(number, place, fault));
  }

  /** Passes over repeats, foreign records and those after a hole, as every reader does. */
  private @Nullable ConsumerRecord<byte[], byte[]> next() {
    for (var record = published.next(); record != null; record = published.next()) {
      if (follower.read(record.offset(), record.key(), record.value()) != null) {
        return record;
      }
      if (!follower.fault().isEmpty()) {
        throw new JournalException(follower.fault());
      }
    }
    return null;
  }

  long foreignRecords() {
    return follower.foreignRecords();
  }

  /** Checks that no event is ahead of the log. */
  void finish(long nextEvent) {
    ConsumerRecord<byte[], byte[]> record = next();
    if (record != null) {
      throw mismatch(nextEvent, place(record), "the log leads to only " + nextEvent + " events");
    }
  }
}
