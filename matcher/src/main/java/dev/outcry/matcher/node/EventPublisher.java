package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.EventSink;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a replica's latest events, and on the owner also publishes them. A standby keeps them so
 * that, on taking over, it can publish those that the last owner did not.
 */
final class EventPublisher implements EventSink {
  private static final int RECORD_OVERHEAD_BYTES = 80;

  private static final Counter REQUESTS =
      Meters.counter("matcher.requests", "Stream requests run as owner");
  private static final Counter TRADES = Meters.counter("matcher.trades", "Trades made as owner");

  private static final Counter SKIPPED =
      Meters.counter("matcher.skipped", "Batches and commands in the log that could not be read");

  private static final Logger LOG = LoggerFactory.getLogger(EventPublisher.class);

  private final int partition;
  private final RecordSink events;
  private final long capacityBytes;
  private final Deque<Event> recent = new ArrayDeque<>();
  private long bytes;
  private @Nullable EventPosition published;

  EventPublisher(int partition, RecordSink events, long capacityBytes) {
    this.partition = partition;
    this.events = events;
    this.capacityBytes = capacityBytes;
  }

  @Override
  public void accept(EventHeader header, EncodedBatch batch) {
    Event event = new Event(header.getNumber(), header.toByteArray(), batch.bytes());
    recent.add(event);
    bytes += event.size();
    while (bytes > capacityBytes) {
      bytes -= recent.remove().size();
    }
    publish(event);
    if (published != null && event.number >= published.getNextNumber()) {
      REQUESTS.increment(batch.outcomes());
      TRADES.increment(batch.trades());
    }
  }

  @Override
  public void skipped(long offset, String cause) {
    SKIPPED.increment();
    LOG.warn("Partition {} skips commands at offset {}: {}", partition, offset, cause);
  }

  /** Returns whether every event from this number up to {@code nextEvent} is still here. */
  boolean reachesBackTo(long number, long nextEvent) {
    return number >= nextEvent - recent.size();
  }

  /** Publishes all that comes after the events already in Kafka, from now on. */
  void publishAfter(EventPosition end) {
    published = end;
    recent.forEach(this::publish);
  }

  void stopPublishing() {
    published = null;
  }

  /** Returns where the events in Kafka ended when publishing began, or null on a standby. */
  @Nullable EventPosition publishingAfter() {
    return published;
  }

  private void publish(Event event) {
    if (published == null) {
      return;
    }
    if (event.number >= published.getNextNumber()) {
      events.append(partition, event.key, event.value);
    } else if (event.number == published.getNextNumber() - 1
        && EventFollower.checksum(event.value) != published.getLastChecksum()) {
      throw new JournalException(
          "event %s in %s is not what the command log leads to"
              .formatted(event.number, Topic.EVENTS));
    }
  }

  private static final class Event {
    final long number;
    final byte[] key;
    final byte[] value;

    Event(long number, byte[] key, byte[] value) {
      this.number = number;
      this.key = key;
      this.value = value;
    }

    int size() {
      return key.length + value.length + RECORD_OVERHEAD_BYTES;
    }
  }
}
