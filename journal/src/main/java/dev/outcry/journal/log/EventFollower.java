package dev.outcry.journal.log;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import dev.outcry.journal.Formats;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Decides which records of one partition's events count: only the one with the next number.
 *
 * <p>Events are written without a transaction, which would cost every order several round trips. So
 * the topic can hold repeats, when two matchers both believe that they own the partition, and gaps,
 * after a failed send. Every replica computes the same bytes for each event number, and an owner
 * always resumes from the first missing number. A reader that takes only the next number therefore
 * gets each event exactly once and in order, whoever wrote it.
 *
 * <p>A foreign record must not take an event's number, or the true event would be dropped as a
 * repeat. So within a timeline each event has a {@link #seal}. Events of rules 1 have none, and
 * only their form is checked.
 */
public final class EventFollower {
  private long offset;
  private long nextNumber;
  private Epoch epoch;
  private long wakeAtNs;
  private long timeline;
  private boolean movesPending;
  private int lastChecksum;
  private byte @Nullable [] lastValue;
  private long foreignRecords;
  private String fault = "";

  public EventFollower(EventPosition start) {
    offset = start.getOffset();
    nextNumber = start.getNextNumber();
    epoch = start.getEpoch();
    wakeAtNs = start.getWakeAtNs();
    timeline = start.getTimeline();
    movesPending = start.getMovesPending();
    lastChecksum = start.getLastChecksum();
  }

  /** Returns the header in a key, or null if it is foreign. Throws if its format is newer. */
  public static @Nullable EventHeader headerOf(long offset, byte @Nullable [] key) {
    return Formats.read(
        EventHeader.parser(),
        key,
        header -> header.getFormat() == Formats.VERSION,
        Topic.EVENTS,
        offset);
  }

  /**
   * Reads a record, and returns its header if it is the next event, whose value is then not null.
   * It never throws, so that a reader's other partitions go on: see {@link #fault}.
   */
  public @Nullable EventHeader read(
      long recordOffset, byte @Nullable [] key, byte @Nullable [] value) {
    if (!fault.isEmpty()) {
      return null;
    }
    EventHeader header;
    try {
      header = headerOf(recordOffset, key);
    } catch (JournalException newer) {
      fault = String.valueOf(newer.getMessage());
      return null;
    }
    offset = recordOffset + 1;
    if (header == null || value == null || !isSound(header, value)) {
      foreignRecords++;
      return null;
    }
    if (header.getNumber() != nextNumber) {
      return null;
    }
    nextNumber++;
    if (header.hasEpoch()) {
      epoch = header.getEpoch();
    }
    if (header.getTimeline() != 0) {
      timeline = header.getTimeline();
    }
    wakeAtNs = header.getWakeAtNs();
    movesPending = header.getMovesPending();
    lastValue = value;
    return header;
  }

  /** Only the next event's timeline is known here, so no other's seal can be checked. */
  private boolean isSound(EventHeader header, byte[] value) {
    return (timeline != 0 && header.getNumber() == nextNumber)
        ? header.getSeal() == seal(timeline, nextNumber, value)
        : hasFormOfBatch(value);
  }

  /** Reads only the outermost fields, since the reports inside are most of the work. */
  private static boolean hasFormOfBatch(byte[] value) {
    try {
      return UnknownFieldSet.parseFrom(value).asMap().entrySet().stream()
          .allMatch(
              field ->
                  field.getKey() <= EventBatch.ANSWERS_FIELD_NUMBER
                      && !field.getValue().getLengthDelimitedList().isEmpty());
    } catch (InvalidProtocolBufferException e) {
      return false;
    }
  }

  /** Returns why no more events are taken, after a record of a newer format, or else nothing. */
  public String fault() {
    return fault;
  }

  /** Returns how many foreign records it has skipped. */
  public long foreignRecords() {
    return foreignRecords;
  }

  public long nextNumber() {
    return nextNumber;
  }

  public EventPosition position() {
    return EventPosition.newBuilder()
        .setOffset(offset)
        .setNextNumber(nextNumber)
        .setEpoch(epoch)
        .setWakeAtNs(wakeAtNs)
        .setTimeline(timeline)
        .setMovesPending(movesPending)
        .setLastChecksum(lastValue == null ? lastChecksum : checksum(lastValue))
        .build();
  }

  /** Returns the seal of an event that follows one of this timeline. */
  public static int seal(long timeline, long number, byte[] value) {
    return checksum(value) ^ Long.hashCode(timeline) ^ Long.hashCode(number);
  }

  /** Returns the CRC-32C of a record's value. */
  public static int checksum(byte[] value) {
    CRC32C crc = new CRC32C();
    crc.update(value);
    return (int) crc.getValue();
  }
}
