package dev.outcry.client;

import dev.outcry.v1.HistoryQuery;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Which part of the history to read, and how. Immutable: each method returns a changed copy. */
public final class HistoryRange {
  /** Everything, oldest first. */
  public static final HistoryRange ALL = new HistoryRange(HistoryQuery.getDefaultInstance());

  private static final Instant FIRST = Instant.ofEpochSecond(0, 1);
  private static final Instant LAST = Instant.ofEpochSecond(0, Long.MAX_VALUE);

  final HistoryQuery query;

  private HistoryRange(HistoryQuery query) {
    this.query = query;
  }

  /** Starts at this time, and includes it. */
  public HistoryRange from(Instant time) {
    return new HistoryRange(query.toBuilder().setFromNs(nanos(time)).build());
  }

  /** Ends just before this time. */
  public HistoryRange to(Instant time) {
    return new HistoryRange(query.toBuilder().setToNs(nanos(time)).build());
  }

  /** Reverses the order. */
  public HistoryRange newestFirst() {
    return new HistoryRange(query.toBuilder().setNewestFirst(true).build());
  }

  /**
   * Sets how many items one call fetches. The default and the most is 1,000.
   *
   * @throws IllegalArgumentException unless it is positive
   */
  public HistoryRange withPageSize(int size) {
    if (size <= 0) {
      throw new IllegalArgumentException("a page size must be positive, not " + size);
    }
    return new HistoryRange(query.toBuilder().setPageSize(size).build());
  }

  /** Goes on with an earlier list of the same query, from a page's {@code nextToken}. */
  public HistoryRange resumingAt(String token) {
    return new HistoryRange(query.toBuilder().setPageToken(token).build());
  }

  /** Takes what has been recorded even if the recorders are behind. The coverage then says so. */
  public HistoryRange allowingBehind() {
    return new HistoryRange(query.toBuilder().setAllowBehind(true).build());
  }

  /** Nothing has happened outside the times that the API can name, so a bound may be moved in. */
  private static long nanos(Instant time) {
    Instant named = time.isBefore(FIRST) ? FIRST : time.isAfter(LAST) ? LAST : time;
    return ChronoUnit.NANOS.between(Instant.EPOCH, named);
  }
}
