package dev.outcry.gateway.delivery;

import dev.outcry.log.v1.EventPosition;
import dev.outcry.v1.Cursor;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** How far the gateway has read each partition, and what its clients' readers share. */
public final class LiveEvents {
  private final List<Cursor> cursors = new ArrayList<>();
  private final List<Cursor> beforeLast;
  private final EventHistory history;
  private final Function<Cursor, CompletableFuture<?>> askMatcher;
  private final BoundedResponseStream.Budget budget;
  private final Set<EventSubscription> catchingUp = new LinkedHashSet<>();

  /**
   * Starts from each partition's position.
   *
   * @param askMatcher has a cursor checked through the log, and fails with OUT_OF_RANGE if the
   *     partition's events do not lead to it
   */
  public LiveEvents(
      List<EventPosition> start,
      EventHistory history,
      Function<Cursor, CompletableFuture<?>> askMatcher,
      long backlogBytes) {
    this.askMatcher = askMatcher;
    budget = new BoundedResponseStream.Budget(backlogBytes);
    this.history = history;
    for (EventPosition position : start) {
      cursors.add(
          EventRecord.cursor(
              cursors.size(),
              position.getNextNumber(),
              position.getOffset(),
              position.getTimeline()));
    }
    beforeLast = new ArrayList<>(cursors);
  }

  /** Notes the next event of its partition, before it is offered to any reader. */
  public void advance(EventRecord record) {
    Cursor before = cursor(record.partition());
    beforeLast.set(record.partition(), before);
    cursors.set(record.partition(), record.advance(before));
    catchingUp.forEach(following -> following.keep(record));
  }

  public int partitions() {
    return cursors.size();
  }

  public <T> BoundedResponseStream<T> backlogOf(ResponseStream<T> outlet) {
    return new BoundedResponseStream<>(outlet, budget);
  }

  public Cursor cursor(int partition) {
    return cursors.get(partition);
  }

  /** Returns where the gateway stood before the event that it is now offering. */
  Cursor cursorBeforeLast(int partition) {
    return beforeLast.get(partition);
  }

  /**
   * Finds out whether a cursor comes from this exchange's events. One of the present timeline that
   * the gateway has reached surely does. Any other may come from a faster gateway or an earlier
   * sequencer, or from events that a restore has undone, and only the matcher can tell. Its answer
   * follows every earlier event, so by then the gateway has reached a true cursor.
   */
  CompletableFuture<Boolean> includes(Cursor cursor) {
    long timeline = cursor.getTimeline();
    if (hasReached(cursor)
        && (timeline == 0 || timeline == cursor(cursor.getPartition()).getTimeline())) {
      return CompletableFuture.completedFuture(true);
    }
    return askMatcher
        .apply(cursor)
        .thenApply(known -> hasReached(cursor))
        .exceptionallyCompose(
            failure ->
                Status.fromThrowable(failure).getCode() == Status.Code.OUT_OF_RANGE
                    ? CompletableFuture.completedFuture(false)
                    : CompletableFuture.failedFuture(failure));
  }

  private boolean hasReached(Cursor cursor) {
    return cursor.getNextEvent() <= cursor(cursor.getPartition()).getNextEvent();
  }

  EventHistory history() {
    return history;
  }

  Set<EventSubscription> catchingUp() {
    return catchingUp;
  }
}
