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
 * One client's position in each partition's events.
 *
 * <p>The client gets each event once and in order, however slowly it reads and wherever it resumes.
 * While it keeps up, it takes live events. When it resumes, or its output is full, it gets its own
 * cursor for that partition, skips live events, and reads {@link EventHistory} at its own pace.
 * Live or stored, an event is delivered only if its number is the cursor's next, so switching
 * between them loses and repeats nothing. Without this, a slow client would need an unbounded
 * buffer, or would delay all the others.
 */
public final class EventSubscription {
  /** Receives the events on behalf of the client. */
  public interface Reader {
    /** Takes the next event of a partition in which it is behind. */
    void catchUp(EventRecord record);

    /** A check or a read of history has ended, so {@link EventSubscription#resume} is due. */
    void progressed();

    /** The subscription cannot continue, and the call must end with this status. */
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
  private static final int MAX_LIVE_BYTES = 1 << 20;

  private final LiveEvents live;
  private final BoundedResponseStream<?> output;
  private final Reader reader;

  /** Cursors of the partitions that are not live. One from another gateway may be ahead. */
  private final Map<Integer, Cursor> ownCursors = new TreeMap<>();

  /** Live events that arrive during a read. Without them a busy partition always stays ahead. */
  private final List<EventRecord> liveDuringRead = new ArrayList<>();

  /** The partitions whose cursors are being checked, with one entry for each check. */
  private final List<Integer> checking = new ArrayList<>();

  private Runnable withdrawRead = () -> {};
  private int liveBytes;
  private int reading = NOT_READING;
  private boolean closed;

  public EventSubscription(LiveEvents live, BoundedResponseStream<?> output, Reader reader) {
    this.live = live;
    this.output = output;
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
    ownCursors.put(cursor.getPartition(), own);
    check(own);
  }

  /**
   * Calls {@link Reader#lost} later, unless the cursor is from this exchange's history. Throws
   * UNAVAILABLE if too many calls are waiting for the check to be sent.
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
            reader.progressed();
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
    Cursor own = ownCursors.isEmpty() ? null : ownCursors.get(record.partition());
    if (own != null && (!record.follows(own) || isChecking(record.partition()))) {
      return false;
    }
    if (output.isFull()) {
      ownCursors.put(record.partition(), live.cursorBeforeLast());
      return false;
    }
    if (own != null) {
      ownCursors.remove(record.partition());
    }
    return true;
  }

  /** Returns the position just after the last event that the client was given. */
  public Cursor cursor(int partition) {
    return ownCursors.getOrDefault(partition, live.cursor(partition));
  }

  public boolean isBehind() {
    return isChecking()
        || (!ownCursors.isEmpty() && ownCursors.values().stream().anyMatch(this::isBehind));
  }

  private boolean isBehind(Cursor own) {
    return !isChecking(own.getPartition()) && eventsBehind(own) > 0;
  }

  private long eventsBehind(Cursor own) {
    return live.cursor(own.getPartition()).getNextEvent() - own.getNextEvent();
  }

  /** Reads more history if the client is behind and not full. Never call it during an offer. */
  public void resume() {
    if (ownCursors.isEmpty() || closed || reading != NOT_READING) {
      return;
    }
    ownCursors.values().removeIf(own -> eventsBehind(own) == 0 && !isChecking(own.getPartition()));
    if (!output.isFull()) {
      // The partition that is least behind goes first, so a busy one cannot starve the rest.
      ownCursors.values().stream()
          .filter(this::isBehind)
          .min(Comparator.comparingLong(this::eventsBehind))
          .ifPresent(this::read);
    }
  }

  private void read(Cursor own) {
    int partition = own.getPartition();
    reading = partition;
    live.catchingUp.add(this);
    withdrawRead =
        live.history.read(
            own, live.cursor(partition).getNextEvent(), page -> historyArrived(own, page));
  }

  void keep(EventRecord record) {
    if (record.partition() == reading && liveBytes < MAX_LIVE_BYTES) {
      liveDuringRead.add(record);
      liveBytes += record.bytes();
    }
  }

  private void historyArrived(Cursor from, EventHistory.Page page) {
    live.catchingUp.remove(this);
    if (closed) {
      return;
    }
    if (!page.status().isOk()) {
      reader.lost(page.status());
      return;
    }
    page.records().forEach(this::deliver);
    if (page.offset().isPresent()) {
      // The topic may end before the cursor, which must stay plausible for the client to resume.
      long offset = Math.max(page.offset().getAsLong(), from.getNextEvent());
      ownCursors.replace(reading, from, from.toBuilder().setOffset(offset).build());
    }
    liveDuringRead.forEach(this::deliver);
    liveDuringRead.clear();
    liveBytes = 0;
    reading = NOT_READING;
    reader.progressed();
  }

  private void deliver(EventRecord record) {
    Cursor own = cursor(record.partition());
    if (record.follows(own)) {
      ownCursors.put(record.partition(), record.advance(own));
      reader.catchUp(record);
    }
  }

  public void close() {
    closed = true;
    withdrawRead.run();
    live.catchingUp.remove(this);
  }
}
