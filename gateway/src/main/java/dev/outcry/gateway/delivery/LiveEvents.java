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

/** The gateway's position in each partition's events, and the state that subscriptions share. */
public final class LiveEvents {
  public final Interests interests;
  final EventHistory history;
  final long backlogBytes;
  final Set<EventSubscription> catchingUp = new LinkedHashSet<>();
  private final List<Cursor> cursors = new ArrayList<>();
  private final Function<Cursor, CompletableFuture<?>> askMatcher;
  private Cursor beforeLast = Cursor.getDefaultInstance();

  /** What all clients together have yet to read. */
  long unreadBytes;

  /**
   * Starts from each partition's position.
   *
   * @param askMatcher sends a cursor through the log for the matcher to check, and fails with
   *     OUT_OF_RANGE if the cursor is from another history
   */
  public LiveEvents(
      List<EventPosition> start,
      Interests interests,
      EventHistory history,
      Function<Cursor, CompletableFuture<?>> askMatcher,
      long backlogBytes) {
    this.interests = interests;
    this.askMatcher = askMatcher;
    this.backlogBytes = backlogBytes;
    this.history = history;
    for (EventPosition position : start) {
      cursors.add(
          EventRecord.cursor(
              cursors.size(),
              position.getNextNumber(),
              position.getOffset(),
              position.getTimeline()));
    }
  }

  /** Notes the next event of its partition, before it is offered to any reader. */
  public void advance(EventRecord record) {
    beforeLast = cursor(record.partition());
    cursors.set(record.partition(), record.advance(beforeLast));
    catchingUp.forEach(subscription -> subscription.keep(record));
  }

  /** Takes a position in the topic, to keep the cursors' offsets close to their events. */
  public void locate(int partition, EventPosition published) {
    Cursor cursor = cursor(partition);
    long eventsSince = cursor.getNextEvent() - published.getNextNumber();
    if (eventsSince >= 0 && published.getOffset() + eventsSince > cursor.getOffset()) {
      cursors.set(
          partition, cursor.toBuilder().setOffset(published.getOffset() + eventsSince).build());
    }
  }

  public int partitions() {
    return cursors.size();
  }

  public <T> BoundedResponseStream<T> bounded(ResponseStream<T> client) {
    return new BoundedResponseStream<>(client, this);
  }

  public Cursor cursor(int partition) {
    return cursors.get(partition);
  }

  /** Returns where the gateway stood before the event that it is now offering. */
  Cursor cursorBeforeLast() {
    return beforeLast;
  }

  /**
   * Finds out whether a cursor is from this exchange's history. It is if the gateway has passed it
   * and it names the current timeline. Otherwise only the matcher can tell. The matcher's answer
   * follows all earlier events, so by then the gateway has reached any valid cursor.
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
}
