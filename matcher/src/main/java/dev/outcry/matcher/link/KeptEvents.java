package dev.outcry.matcher.link;

import dev.outcry.log.v1.EventHeader;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A replica's latest events, by number. */
public final class KeptEvents {
  /** About what an event takes in memory besides its batch. */
  private static final int OVERHEAD_BYTES = 160;

  /**
   * One record of the events.
   *
   * @param position the size of all events before it, kept or not
   * @param serial rises with each event of any partition
   */
  @SuppressWarnings("ArrayRecordComponent") // Events are never compared.
  public record Event(EventHeader header, byte[] batch, long position, long serial) {
    public long end() {
      return position + batch.length + OVERHEAD_BYTES;
    }
  }

  private @Nullable Event[] ring = new Event[16];
  private long first;
  private long next;
  private long end;

  /** Starts empty, before the event with this number. */
  public KeptEvents(long next) {
    first = next;
    this.next = next;
  }

  public Event add(EventHeader header, byte[] batch, long serial) {
    if (next - first == ring.length) {
      @Nullable Event[] larger = new Event[2 * ring.length];
      for (long number = first; number < next; number++) {
        larger[(int) (number % larger.length)] = get(number);
      }
      ring = larger;
    }
    Event event = new Event(header, batch, end, serial);
    ring[(int) (next++ % ring.length)] = event;
    end = event.end();
    return event;
  }

  public void dropFirst() {
    ring[(int) (first++ % ring.length)] = null;
  }

  /** Returns an event from {@link #first} on, and before {@link #next}. */
  public Event get(long number) {
    return Objects.requireNonNull(ring[(int) (number % ring.length)]);
  }

  public long first() {
    return first;
  }

  public long next() {
    return next;
  }

  /** Returns the {@link Event#position} of an event from {@link #first} on, made or not. */
  public long positionOf(long number) {
    return number < next ? get(number).position() : end;
  }

  public long end() {
    return end;
  }

  public long bytes() {
    return end - positionOf(first);
  }
}
