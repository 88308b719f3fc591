package dev.outcry.matcher.audit;

import static dev.outcry.matcher.audit.MismatchException.between;
import static dev.outcry.matcher.audit.RecordRange.place;

import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.matcher.partition.EncodedBatch;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Compares the replay's events with those that a reader of the topic would accept. */
final class EventCheck {
  private final RecordRange published;
  long matched;
  private long highest = -1;
  private String highestAt = "";

  EventCheck(RecordRange published) {
    this.published = published;
  }

  /** Returns false if the event has yet to be published. */
  boolean check(EventHeader header, EncodedBatch batch) {
    ConsumerRecord<byte[], byte[]> record = find(header.getNumber());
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

  /** Passes over repeats, and records after a hole, as every reader does. */
  private @Nullable ConsumerRecord<byte[], byte[]> find(long number) {
    for (var record = published.next(); record != null; record = published.next()) {
      if (note(record) == number) {
        return record;
      }
    }
    return null;
  }

  private long note(ConsumerRecord<byte[], byte[]> record) {
    long number = numberOf(record);
    if (number > highest) {
      highest = number;
      highestAt = place(record);
    }
    return number;
  }

  static long numberOf(ConsumerRecord<byte[], byte[]> record) {
    EventHeader header =
        Formats.parse(EventHeader.parser(), record.key(), Topic.EVENTS, record.offset());
    Formats.check(header.getFormat(), Topic.EVENTS, record.offset());
    return header.getNumber() < 0 ? Long.MAX_VALUE : header.getNumber();
  }

  /** Checks that no event is ahead of the log. */
  void finish(long nextEvent) {
    for (var record = published.next(); record != null; record = published.next()) {
      note(record);
    }
    if (highest >= nextEvent) {
      throw mismatch(highest, highestAt, "the log leads to only " + nextEvent + " events");
    }
  }
}
