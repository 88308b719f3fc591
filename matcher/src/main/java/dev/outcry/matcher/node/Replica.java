package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.link.KeptEvents;
import dev.outcry.matcher.link.KeptEvents.Event;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.EventSink;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.runtime.Meters;
import dev.outcry.v1.Cursor;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One copy of a partition, with its latest events. Any copy can serve them to gateways. The owner's
 * also publishes them, and a standby's can publish those that the last owner did not. Every copy
 * makes the same events, so two that publish at once do no harm.
 */
final class Replica implements EventSink {
  private static final Logger LOG = LoggerFactory.getLogger(Replica.class);
  private static final int RECORD_OVERHEAD_BYTES = 80;
  private static final Counter REQUESTS =
      Meters.counter("matcher.requests", "Stream requests run as owner");
  private static final Counter TRADES = Meters.counter("matcher.trades", "Trades made as owner");
  private static final Counter SKIPPED =
      Meters.counter("matcher.skipped", "Batches and commands in the log that could not be read");

  private final int partition;
  private final EventMemory memory;
  private final SnapshotSchedule snapshots;
  private Partition state = new Partition(this);
  private KeptEvents kept = new KeptEvents(0);
  private @Nullable EventPublisher publisher;

  /** What Kafka was last found to hold, which this copy must agree with. */
  private Recovery.Ends ends = new Recovery.Ends(EventPosition.getDefaultInstance(), 0);

  private long logBytes;

  /** Makes a standby at the beginning of the log. */
  Replica(int partition, EventMemory memory, RetentionPolicy retention) {
    this.partition = partition;
    this.memory = memory;
    snapshots = new SnapshotSchedule(retention);
  }

  /** Moves a new replica to a snapshot. */
  void restore(Snapshot snapshot) throws IOException {
    state = Partition.restore(snapshot.bytes().newInput(), this);
    kept = new KeptEvents(state.nextEvent());
    logBytes = snapshot.logBytes();
    snapshots.startFrom(mark(), snapshot);
  }

  /** Runs the next record of the command log. Only the owner takes snapshots. */
  void apply(ConsumerRecord<byte[], byte[]> record, boolean owner) {
    logBytes += sizeOf(record.key()) + sizeOf(record.value()) + RECORD_OVERHEAD_BYTES;
    boolean snapshotPoint = state.apply(record.offset(), record.key(), record.value());
    snapshots.applied(state, mark(), snapshotPoint, owner && isPublishing());
    checkOutputIsNotAhead();
  }

  private static int sizeOf(byte @Nullable [] bytes) {
    return bytes == null ? 0 : bytes.length;
  }

  @Override
  public void accept(EventHeader header, EncodedBatch batch) {
    Event event = kept.add(header, batch.bytes(), memory.addedBytes());
    logBytes += header.getSerializedSize() + batch.bytes().length + RECORD_OVERHEAD_BYTES;
    checkAgrees(event);
    if (publisher != null && publisher.owes(event)) {
      REQUESTS.increment(batch.outcomes());
      TRADES.increment(batch.trades());
    }
    memory.added(event.end() - event.position());
  }

  @Override
  public void skipped(long offset, String cause) {
    SKIPPED.increment();
    LOG.warn("Partition {} skips commands at offset {}: {}", partition, offset, cause);
  }

  /** Throws, now or as the replay gets there, if the log does not lead to the published events. */
  void expect(Recovery.Ends found) {
    ends = found;
    long last = found.events().getNextNumber() - 1;
    if (last >= kept.first() && last < kept.next()) {
      checkAgrees(kept.get(last));
    }
    checkOutputIsNotAhead();
  }

  /**
   * Starts to publish where the events were found to end, or returns false if this copy no longer
   * has the first unpublished one.
   */
  boolean takeOver(Appender topic, long windowBytes) {
    long first = ends.events().getNextNumber();
    if (first >= kept.first()) {
      publisher = new EventPublisher(partition, kept, topic, windowBytes, first);
    }
    return isPublishing();
  }

  private void checkAgrees(Event event) {
    long number = event.header().getNumber();
    if (number == ends.events().getNextNumber() - 1
        && EventFollower.checksum(event.batch()) != ends.events().getLastChecksum()) {
      throw new JournalException(
          "event %s in %s is not what the command log leads to".formatted(number, Topic.EVENTS));
    }
  }

  private void checkOutputIsNotAhead() {
    long published = ends.events().getNextNumber();
    if (nextOffset() >= ends.log() && nextEvent() < published) {
      throw new JournalException(
          "%s has %s events but %s leads to only %s: commands have been lost"
              .formatted(Topic.EVENTS, published, Topic.COMMANDS, nextEvent()));
    }
  }

  /** Stops publishing: after a failed send, or when another node is the owner. */
  void standBy() {
    publisher = null;
    snapshots.abandon();
  }

  /** Frees the oldest kept event, and returns its size. */
  long dropEvent() {
    long before = kept.bytes();
    if (publisher != null) {
      publisher.beforeDrop();
    }
    kept.dropFirst();
    return before - kept.bytes();
  }

  boolean leadsTo(Cursor cursor) {
    return state.leadsTo(cursor);
  }

  KeptEvents events() {
    return kept;
  }

  SnapshotSchedule snapshots() {
    return snapshots;
  }

  @Nullable EventPublisher publisher() {
    return publisher;
  }

  boolean isPublishing() {
    return publisher != null;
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
