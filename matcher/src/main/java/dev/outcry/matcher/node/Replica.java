package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.EventSink;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One copy of a partition, with its latest events. The owner's copy publishes them. A standby's
 * only keeps them, so that on taking over it can publish those that the last owner did not. Every
 * copy makes the same events, so two that publish at once do no harm.
 */
final class Replica implements EventSink {
  private static final Logger LOG = LoggerFactory.getLogger(Replica.class);
  private static final int RECORD_OVERHEAD_BYTES = 80;
  private static final Counter REQUESTS =
      Meters.counter("matcher.requests", "Stream requests run as owner");
  private static final Counter TRADES = Meters.counter("matcher.trades", "Trades made as owner");
  private static final Counter SKIPPED =
      Meters.counter("matcher.skipped", "Batches and commands in the log that could not be read");

  @SuppressWarnings("ArrayRecordComponent") // Events are never compared.
  private record Event(long number, byte[] key, byte[] value) {
    int size() {
      return key.length + value.length + RECORD_OVERHEAD_BYTES;
    }
  }

  private final int partition;
  private final RecordSink events;
  private final long capacityBytes;
  private final RetentionPolicy retention;
  private final Deque<Event> recent = new ArrayDeque<>();
  private Partition state = new Partition(this);
  private long recentBytes;

  /** Where the events in Kafka ended when publishing began, or null on a standby. */
  private @Nullable EventPosition published;

  private long logEnd;
  private @Nullable Snapshot unsaved;
  private long unsavedNextEvent;
  private long logBytes;
  private LogMark lastSnapshot = LogMark.BEGINNING;
  private long lastSnapshotBytes;

  /** Makes a standby at the beginning of the log, which keeps this many bytes of its events. */
  Replica(int partition, RecordSink events, long capacityBytes, RetentionPolicy retention) {
    this.retention = retention;
    this.partition = partition;
    this.events = events;
    this.capacityBytes = capacityBytes;
  }

  /** Moves a new replica to a snapshot. */
  void restore(Snapshot snapshot) throws IOException {
    state = Partition.restore(snapshot.bytes().newInput(), this);
    logBytes = snapshot.logBytes();
    lastSnapshot = mark();
    lastSnapshotBytes = snapshot.bytes().size();
  }

  /** Runs the next record of the command log. */
  void apply(long offset, byte @Nullable [] key, byte @Nullable [] value) {
    logBytes +=
        (key == null ? 0 : key.length) + (value == null ? 0 : value.length) + RECORD_OVERHEAD_BYTES;
    if (state.apply(offset, key, value)
        || retention.wantsSnapshot(lastSnapshot, lastSnapshotBytes, mark())) {
      lastSnapshot = mark();
      // A waiting snapshot is not replaced by a newer one, or slow feeds might never release any.
      if (isPublishing() && unsaved == null) {
        unsaved = new Snapshot(nextOffset(), Snapshot.of(state).bytes(), logBytes);
        unsavedNextEvent = state.nextEvent();
        lastSnapshotBytes = unsaved.bytes().size();
      }
    }
    checkOutputIsNotAhead();
  }

  @Override
  public void accept(EventHeader header, EncodedBatch batch) {
    Event event = new Event(header.getNumber(), header.toByteArray(), batch.bytes());
    recent.add(event);
    recentBytes += event.size();
    logBytes += event.size();
    while (recentBytes > capacityBytes) {
      recentBytes -= recent.remove().size();
    }
    if (published != null && publish(event, published)) {
      REQUESTS.increment(batch.outcomes());
      TRADES.increment(batch.trades());
    }
  }

  @Override
  public void skipped(long offset, String cause) {
    SKIPPED.increment();
    LOG.warn("Partition {} skips commands at offset {}: {}", partition, offset, cause);
  }

  /**
   * Starts to publish, or returns false if this copy no longer has the first unpublished event and
   * must be loaded again.
   *
   * @param eventsEnd the end of the published events that have no gap
   * @param logEnd the end of the command log, read after {@code eventsEnd}
   */
  boolean takeOver(EventPosition eventsEnd, long logEnd) {
    if (eventsEnd.getNextNumber() < state.nextEvent() - recent.size()) {
      return false;
    }
    this.logEnd = logEnd;
    published = eventsEnd;
    recent.forEach(event -> publish(event, eventsEnd));
    checkOutputIsNotAhead();
    return true;
  }

  /** Returns false if Kafka has the event already. The last such one must equal this replica's. */
  private boolean publish(Event event, EventPosition end) {
    if (event.number >= end.getNextNumber()) {
      events.append(partition, event.key, event.value);
      return true;
    }
    if (event.number == end.getNextNumber() - 1
        && EventFollower.checksum(event.value) != end.getLastChecksum()) {
      throw new JournalException(
          "event %s in %s is not what the command log leads to"
              .formatted(event.number, Topic.EVENTS));
    }
    return false;
  }

  /** Stops publishing: after a failed send, or when another node is the owner. */
  void standBy() {
    published = null;
    unsaved = null;
  }

  private void checkOutputIsNotAhead() {
    if (published != null && nextOffset() >= logEnd && nextEvent() < published.getNextNumber()) {
      throw new JournalException(
          "%s has %s events but %s leads to only %s: commands have been lost"
              .formatted(Topic.EVENTS, published.getNextNumber(), Topic.COMMANDS, nextEvent()));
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
    return published != null;
  }

  LogMark mark() {
    return new LogMark(state.timeNs(), logBytes);
  }

  long nextOffset() {
    return state.nextOffset();
  }

  long nextEvent() {
    return state.nextEvent();
  }
}
