package dev.outcry.gateway.delivery;

import dev.outcry.v1.Cursor;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/**
 * One client's place in the events. It takes live events while it keeps up. When it is resuming, or
 * its backlog is full, it keeps a cursor instead and reads from Kafka at its own pace, so that it
 * misses nothing, holds little memory and delays nobody.
 */
public final class EventSubscription {
  /** The client's side. */
  public interface Reader {
    boolean isFull();

    /** Takes the next event of a partition in which it is behind. */
    void catchUp(EventRecord record);

    /**
     * A check or a run of {@link #catchUp} calls is over, and {@link EventSubscription#resume} is
     * due.
     */
    void caughtUpSome();

    void lost(Status status);
  }

  /** What a client is told when it resumes from events that this exchange does not have. */
  public static final Status OTHER_HISTORY =
      Status.OUT_OF_RANGE.withDescription(
          "the cursor or stream is from a history that this exchange does not have, as after older"
              + " data has been restored: open a new stream, and ask for the present state");

  private static final Status NOT_CHECKED =
      Status.UNAVAILABLE.withDescription("the cursors could not be checked: try again");
  private static final int NOT_READING = -1;
  private static final int TAIL_BYTES = 1 << 20;

  private final LiveEvents live;
  private final Reader reader;

  /** The partitions in which it is not live. A cursor from another gateway may be ahead of ours. */
  private final Map<Integer, Cursor> apart = new TreeMap<>();

  /** The live events that came during a read. Without them it would never quite catch up. */
  private final List<EventRecord> tail = new ArrayList<>();

  /** The partitions in which it gets nothing yet, once for each check that is under way. */
  private final List<Integer> checking = new ArrayList<>();

  private int tailBytes;
  private int reading = NOT_READING;
  private boolean closed;

  public EventSubscription(LiveEvents live, Reader reader) {
    this.live = live;
    this.reader = reader;
  }

  /** Returns whether a client's cursor could be one that a gateway gave out. */
  public boolean isPlausible(Cursor cursor) {
    return Integer.compareUnsigned(cursor.getPartition(), live.partitions()) < 0
        && cursor.getNextEvent() >= 0
        && cursor.getOffset() >= cursor.getNextEvent();
  }

  /** Continues from a plausible cursor, once it has passed its {@link #check}. */
  public void startFrom(Cursor cursor) {
    Cursor own =
        EventRecord.cursor(
            cursor.getPartition(), cursor.getNextEvent(), cursor.getOffset(), cursor.getTimeline());
    apart.put(cursor.getPartition(), own);
    check(own);
  }

  /**
   * Loses the reader, later, unless the exchange's events lead to this cursor. Throws UNAVAILABLE
   * if too many calls are waiting for the check to be sent.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Both results reach the reader.
  public void check(Cursor cursor) {
    CompletableFuture<Boolean> included = live.includes(cursor);
    if (included.isCompletedExceptionally()) {
      close();
      throw NOT_CHECKED.asRuntimeException();
    }
    if (included.isDone()) {
      return;
    }
    Integer partition = cursor.getPartition();
    checking.add(partition);
    included.whenComplete(
        (known, failure) -> {
          if (closed) {
            return;
          }
          if (failure != null || !known) {
            reader.lost(failure != null ? NOT_CHECKED : OTHER_HISTORY);
          } else {
            checking.remove(partition);
            reader.caughtUpSome();
          }
        });
  }

  public boolean isChecking() {
    return !checking.isEmpty();
  }

  public boolean isChecking(int partition) {
    return checking.contains(partition);
  }

  /** Decides whether the client gets a live event now. Ask once for each event. */
  public boolean takes(EventRecord record) {
    Cursor own = apart.isEmpty() ? null : apart.get(record.partition());
    if (own != null && (own.getNextEvent() != record.number() || isChecking(record.partition()))) {
      return false;
    }
    if (reader.isFull()) {
      apart.put(record.partition(), live.cursorBeforeLast(record.partition()));
      return false;
    }
    if (own != null) {
      apart.remove(record.partition());
    }
    return true;
  }

  /** Returns what the client has been given of a partition. */
  public Cursor cursor(int partition) {
    return apart.getOrDefault(partition, live.cursor(partition));
  }

  public boolean isBehind() {
    return isChecking() || (!apart.isEmpty() && apart.values().stream().anyMatch(this::isBehind));
  }

  private boolean isBehind(Cursor own) {
    return !isChecking(own.getPartition()) && eventsBehind(own) > 0;
  }

  private long eventsBehind(Cursor own) {
    return live.cursor(own.getPartition()).getNextEvent() - own.getNextEvent();
  }

  /** Reads on, if it is behind and has room. Never call this while an event is being offered. */
  public void resume() {
    if (apart.isEmpty() || closed || reading != NOT_READING) {
      return;
    }
    apart.values().removeIf(own -> eventsBehind(own) == 0 && !isChecking(own.getPartition()));
    if (!reader.isFull()) {
      // The one that is least behind goes first, so that a busy partition cannot starve the rest.
      apart.values().stream()
          .filter(this::isBehind)
          .min(
              Comparator.comparingLong(
                  own -> live.cursor(own.getPartition()).getOffset() - own.getOffset()))
          .ifPresent(this::read);
    }
  }

  private void read(Cursor own) {
    int partition = own.getPartition();
    long to = live.cursor(partition).getOffset();
    if (own.getOffset() >= to) {
      reader.lost(
          Status.INVALID_ARGUMENT.withDescription("a cursor does not belong to this exchange"));
      return;
    }
    reading = partition;
    live.catchingUp().add(this);
    live.history().read(partition, own.getOffset(), to, this::arrived);
  }

  void keep(EventRecord record) {
    if (record.partition() == reading && tailBytes < TAIL_BYTES) {
      tail.add(record);
      tailBytes += record.bytes();
    }
  }

  private void arrived(List<EventRecord> records) {
    live.catchingUp().remove(this);
    if (closed) {
      return;
    }
    if (records.isEmpty()) {
      reader.lost(
          Status.OUT_OF_RANGE.withDescription("the events after a cursor have been pruned"));
      return;
    }
    for (EventRecord record : records) {
      if (!deliver(record)) {
        apart.put(reading, cursor(reading).toBuilder().setOffset(record.offset() + 1).build());
      }
    }
    tail.forEach(this::deliver);
    tail.clear();
    tailBytes = 0;
    reading = NOT_READING;
    reader.caughtUpSome();
  }

  private boolean deliver(EventRecord record) {
    Cursor own = cursor(record.partition());
    if (record.number() != own.getNextEvent()) {
      return false;
    }
    apart.put(record.partition(), record.advance(own));
    reader.catchUp(record);
    return true;
  }

  public void close() {
    closed = true;
    live.catchingUp().remove(this);
  }
}
