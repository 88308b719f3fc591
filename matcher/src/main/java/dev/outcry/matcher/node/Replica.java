package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.partition.Partition;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One copy of a partition, as owner or standby, with no thread, clock or Kafka in it. Every copy
 * makes the same events, so two that publish at once do no harm.
 */
public final class Replica {
  private final EventPublisher outbox;
  private final Partition state;
  private long logEnd;
  private @Nullable Snapshot unsaved;
  private long unsavedNextEvent;

  private Replica(EventPublisher outbox, Partition state) {
    this.outbox = outbox;
    this.state = state;
  }

  /** Makes a standby at the beginning of the log, which keeps this many bytes of its output. */
  public static Replica empty(int partition, RecordSink events, long outboxBytes) {
    EventPublisher outbox = new EventPublisher(partition, events, outboxBytes);
    return new Replica(outbox, new Partition(outbox));
  }

  /** Makes a standby from a snapshot. */
  public static Replica restore(
      int partition, RecordSink events, long outboxBytes, Snapshot snapshot) throws IOException {
    EventPublisher outbox = new EventPublisher(partition, events, outboxBytes);
    return new Replica(outbox, Partition.restore(snapshot.bytes().newInput(), outbox));
  }

  /** Runs the next record of the command log. */
  public void apply(long offset, byte[] key, byte @Nullable [] value) {
    boolean snapshotPoint = state.apply(offset, key, value);
    // One that is waiting is kept, or slow feeds could leave the partition with none.
    if (snapshotPoint && isPublishing() && unsaved == null) {
      unsaved = Snapshot.of(state);
      unsavedNextEvent = state.nextEvent();
    }
    checkOutputIsNotAhead();
  }

  /**
   * Starts to publish, or returns false if this copy has run too far past the published events and
   * must be made again.
   *
   * @param eventsEnd the end of the events that have no hole
   * @param logEnd the end of the command log, read after {@code eventsEnd}
   */
  public boolean takeOver(EventPosition eventsEnd, long logEnd) {
    if (!outbox.reachesBackTo(eventsEnd.getNextNumber(), state.nextEvent())) {
      return false;
    }
    this.logEnd = logEnd;
    outbox.publishAfter(eventsEnd);
    checkOutputIsNotAhead();
    return true;
  }

  /** Stops publishing: after a failed send, or when another node is the owner. */
  public void standBy() {
    outbox.stopPublishing();
    unsaved = null;
  }

  private void checkOutputIsNotAhead() {
    EventPosition end = outbox.publishingAfter();
    if (end != null && state.nextOffset() >= logEnd && state.nextEvent() < end.getNextNumber()) {
      throw new JournalException(
          "%s has %s events but %s leads to only %s: commands have been lost"
              .formatted(Topic.EVENTS, end.getNextNumber(), Topic.COMMANDS, state.nextEvent()));
    }
  }

  /** Hands over a snapshot to store, once the feeds have passed it. Only then does it count. */
  public @Nullable Snapshot releaseSnapshot(long eventsFed) {
    Snapshot snapshot = unsaved;
    if (snapshot == null || eventsFed < unsavedNextEvent) {
      return null;
    }
    unsaved = null;
    return snapshot;
  }

  public boolean isPublishing() {
    return outbox.publishingAfter() != null;
  }

  public long nextOffset() {
    return state.nextOffset();
  }

  public long nextEvent() {
    return state.nextEvent();
  }
}
