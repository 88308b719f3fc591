package dev.outcry.journal.log;

import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.Epoch;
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

  public EventFollower(EventPosition start) {
    offset = start.getOffset();
    nextNumber = start.getNextNumber();
    epoch = start.getEpoch();
    wakeAtNs = start.getWakeAtNs();
    timeline = start.getTimeline();
    movesPending = start.getMovesPending();
    lastChecksum = start.getLastChecksum();
  }

  /** Reads a record, and returns its header if it is the next event. */
  public @Nullable EventHeader read(long recordOffset, byte @Nullable [] key, byte[] value) {
    EventHeader header = Formats.parse(EventHeader.parser(), key, Topic.EVENTS, recordOffset);
    Formats.check(header.getFormat(), Topic.EVENTS, recordOffset);
    offset = recordOffset + 1;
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

  /** Returns the CRC-32C of a record's value. */
  public static int checksum(byte[] value) {
    CRC32C crc = new CRC32C();
    crc.update(value);
    return (int) crc.getValue();
  }
}
