package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.partition.Partition;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One copy of a partition, as owner or standby. Every copy makes the same events, so two that
 * publish at once do no harm.
 */
final class Replica {
  private final EventPublisher publisher;
  private final Partition state;
  private long logEnd;
  private @Nullable Snapshot unsaved;
  private long unsavedNextEvent;

  private Replica(EventPublisher publisher, Partition state) {
    this.publisher = publisher;
    this.state = state;
  }

  /** Makes a standby at the beginning of the log, which keeps this many bytes of its output. */
  static Replica empty(int partition, RecordSink events, long keptEventBytes) {
    EventPublisher publisher = new EventPublisher(partition, events, keptEventBytes);
    return new Replica(publisher, new Partition(publisher));
  }

  /** Makes a standby from a snapshot. */
  static Replica restore(int partition, RecordSink events, long keptEventBytes, Snapshot snapshot)
      throws IOException {
    EventPublisher publisher = new EventPublisher(partition, events, keptEventBytes);
    return new Replica(publisher, Partition.restore(snapshot.bytes().newInput(), publisher));
  }

  /** Runs the next record of the command log. */
  void apply(long offset, byte[] key, byte @Nullable [] value) {
    boolean snapshotPoint = state.apply(offset, key, value);
    // A waiting snapshot is not replaced by a newer one, or slow feeds might never release any.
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
  boolean takeOver(EventPosition eventsEnd, long logEnd) {
    if (!publisher.reachesBackTo(eventsEnd.getNextNumber(), state.nextEvent())) {
      return false;
    }
    this.logEnd = logEnd;
    publisher.publishAfter(eventsEnd);
    checkOutputIsNotAhead();
    return true;
  }

  /** Stops publishing: after a failed send, or when another node is the owner. */
  void standBy() {
    publisher.stopPublishing();
    unsaved = null;
  }

  private void checkOutputIsNotAhead() {
    EventPosition end = publisher.publishingAfter();
    if (end != null && state.nextOffset() >= logEnd && state.nextEvent() < end.getNextNumber()) {
      throw new JournalException(
          "%s has %s events but %s leads to only %s: commands have been lost"
              .formatted(Topic.EVENTS, end.getNextNumber(), Topic.COMMANDS, state.nextEvent()));
    }
  }

  /**
   * Hands over a snapshot to store, but only once the feeds have passed it. Every event before a
   * stored snapshot is then safely in Kafka, so a restart can begin there and lose nothing.
   */
  @Nullable Snapshot releaseSnapshot(long eventsFed) {
    Snapshot snapshot = unsaved;
    if (snapshot == null || eventsFed < unsavedNextEvent) {
      return null;
    }
    unsaved = null;
    return snapshot;
  }

  boolean isPublishing() {
    return publisher.publishingAfter() != null;
  }

  long nextOffset() {
    return state.nextOffset();
  }

  long nextEvent() {
    return state.nextEvent();
  }
}
