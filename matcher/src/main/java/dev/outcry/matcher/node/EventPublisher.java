package dev.outcry.matcher.node;

import dev.outcry.journal.log.Appender;
import dev.outcry.matcher.link.KeptEvents;
import dev.outcry.matcher.link.KeptEvents.Event;
import java.time.Duration;

/**
 * Writes one replica's kept events to Kafka, from where the topic's gapless events end. It leaves
 * most of the producer's buffer to the other partitions, so that a stalled one cannot block them.
 */
final class EventPublisher {
  /** How long events may gather when no gateway waits for them. A lone one goes at once. */
  private static final long LINGER_NS = Duration.ofMillis(40).toNanos();

  private static final long RETRY_NS = Duration.ofMillis(2).toNanos();
  private static final long BATCH_BYTES = 256 << 10;

  private final int partition;
  private final KeptEvents kept;
  private final Appender topic;
  private final long windowBytes;
  private long next;
  private long sendAtNs;

  /** How far Kafka has the events, as a position in {@link KeptEvents}. */
  private volatile long written;

  /** Starts at an event that is kept, or that has yet to be made. */
  EventPublisher(int partition, KeptEvents kept, Appender topic, long windowBytes, long first) {
    this.partition = partition;
    this.kept = kept;
    this.topic = topic;
    this.windowBytes = windowBytes;
    next = first;
    written = kept.positionOf(first);
  }

  /** Sends what is due, and returns the nanoseconds until more may be. */
  long publish(long nowNs, boolean mayLinger) {
    if (next >= kept.next()) {
      return Long.MAX_VALUE;
    }
    long waitNs = sendAtNs - nowNs;
    if (mayLinger
        && waitNs > 0
        && waitNs <= LINGER_NS
        && kept.end() - kept.positionOf(next) < BATCH_BYTES) {
      return waitNs;
    }
    while (next < kept.next() && kept.positionOf(next) - written < windowBytes) {
      send();
    }
    if (next < kept.next()) {
      return RETRY_NS;
    }
    sendAtNs = nowNs + LINGER_NS;
    return Long.MAX_VALUE;
  }

  /** Takes a new event, and returns false if Kafka has it already. */
  boolean owes(Event event) {
    if (event.header().getNumber() >= next) {
      return true;
    }
    written = event.end();
    return false;
  }

  /** Sends the first kept event if that is still to do. This may block. */
  void beforeDrop() {
    if (next == kept.first()) {
      send();
    }
  }

  long written() {
    return written;
  }

  private void send() {
    Event event = kept.get(next++);
    long end = event.end();
    topic.append(partition, event.header().toByteArray(), event.batch(), () -> written = end);
  }
}
