package dev.outcry.history.read;

import com.google.common.collect.Comparators;
import dev.outcry.history.RecordedPosition;
import dev.outcry.log.v1.HistoryMark;
import dev.outcry.v1.HistoryCoverage;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.Instrument;
import io.grpc.Status;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Reads one page of a list, in one transaction.
 *
 * <p>Lists are ordered by time, but each partition has its own clock and is recorded at its own
 * pace, so a row can arrive that sorts before a page already read. The first page therefore notes
 * how far each partition has got, the token carries that, and later pages leave out all newer rows.
 * The pages thus make up the list as it was at one moment, and they end while trading goes on.
 */
final class PageScan {
  private static final int MAX_PAGE_SIZE = 1000;

  /** A page ends after this many rows, even if few were wanted, which bounds a call's work. */
  static final int MAX_ROWS = 20_000;

  /** Makes an item from a row, or returns null to leave the row out. */
  @FunctionalInterface
  interface ItemReader<T> {
    @Nullable T read(ResultSet row) throws SQLException;
  }

  final Handle db;
  final HistoryQuery query;
  final DatabaseState state;
  final HistoryMark.Builder mark;
  final int pageSize;
  private final Map<Integer, Long> nextEntries = new HashMap<>();
  private final Map<String, Instrument> instruments = new HashMap<>();

  // The page's rows lie strictly between these.
  private RowKey low;
  private RowKey high;

  private boolean more;

  PageScan(Handle db, HistoryQuery query, DatabaseState state, HistoryMark mark) {
    this.db = db;
    this.query = query;
    this.state = state;
    this.mark = mark.toBuilder();
    long asked = Integer.toUnsignedLong(query.getPageSize());
    pageSize = asked == 0 ? MAX_PAGE_SIZE : (int) Math.min(asked, MAX_PAGE_SIZE);
    for (RecordedPosition position : state.positions) {
      nextEntries.put(position.partition(), mark.getNextEntries(nextEntries.size()));
    }
    low = RowKey.before(query.getFromNs());
    high = new RowKey(mark.getLatestNs(), Long.MAX_VALUE);
    if (query.getToNs() != 0) {
      keepBefore(RowKey.before(query.getToNs()));
    }
    if (!isFirstPage() && query.getNewestFirst()) {
      keepBefore(last());
    } else if (!isFirstPage()) {
      keepAfter(last());
    }
  }

  boolean isFirstPage() {
    return query.getPageToken().isEmpty();
  }

  boolean isLastPage() {
    return !more;
  }

  /** Returns the last row that has been read, in this page or an earlier one. */
  RowKey last() {
    return new RowKey(mark.getTimeNs(), mark.getEntry());
  }

  void keepAfter(RowKey key) {
    low = Comparators.max(low, key);
  }

  void keepBefore(RowKey key) {
    high = Comparators.min(high, key);
  }

  /** Returns whether an entry had been recorded at the first page. */
  boolean includes(long entry) {
    return entry < nextEntries.getOrDefault(RecordedPosition.partitionOf(entry), 0L);
  }

  /**
   * Reads the page.
   *
   * @param source a table or subquery, and a condition that fixes the columns of one of its indexes
   *     up to the time and the entry
   */
  <T> List<T> read(String source, List<?> arguments, ItemReader<T> reader) {
    requireNothingExpired();
    String sql =
        """
        SELECT * FROM %s AND (time_ns, entry) > (?, ?) AND (time_ns, entry) < (?, ?)
        ORDER BY time_ns %2$s, entry %2$s
        """
            .formatted(source, query.getNewestFirst() ? "DESC" : "ASC");
    List<Object> all = new ArrayList<>(arguments);
    all.addAll(List.of(low.timeNs(), low.entry(), high.timeNs(), high.entry()));
    return db.select(sql, all.toArray())
        .setFetchSize(Math.max(pageSize + 1, 100))
        .scanResultSet((rows, context) -> readItems(rows.get(), reader));
  }

  private <T> List<T> readItems(ResultSet rows, ItemReader<T> reader) throws SQLException {
    List<T> items = new ArrayList<>();
    for (int seen = 0; !more && rows.next(); seen++) {
      RowKey key = RowKey.of(rows);
      T item = includes(key.entry()) ? reader.read(rows) : null;
      more = seen == MAX_ROWS || (item != null && items.size() == pageSize);
      if (!more) {
        mark.setTimeNs(key.timeNs()).setEntry(key.entry());
        if (item != null) {
          items.add(item);
        }
      }
    }
    return items;
  }

  /** Fails if the retention has taken rows that the first page did not warn of. */
  private void requireNothingExpired() {
    long beginsNs = state.beginsNs();
    boolean warnedOfStart = query.getNewestFirst() && mark.getBeginsNs() > query.getFromNs();
    if (beginsNs > mark.getBeginsNs() && beginsNs > (warnedOfStart ? high : low).timeNs()) {
      throw Status.OUT_OF_RANGE
          .withDescription("the rest of the list has passed its retention: start again")
          .asRuntimeException();
    }
  }

  /** Has the next page go on from this time, in a list whose items are not rows. */
  void continueAt(long timeNs) {
    mark.setTimeNs(timeNs);
    more = true;
  }

  String nextToken() {
    return more ? HistoryTokens.token(mark.build()) : "";
  }

  /** Returns what a list of this range lacks, if it is whole from a given time. */
  HistoryCoverage.Builder coverage(long wholeFromNs) {
    return HistoryCoverage.newBuilder()
        .setBehind(mark.getBehind())
        .setBeginsNs(wholeFromNs > query.getFromNs() ? wholeFromNs : 0);
  }

  HistoryCoverage.Builder coverage() {
    return coverage(state.beginsNs());
  }

  /** Returns the scales and assets of a symbol that has rows. */
  Instrument instrument(String symbol) {
    return instruments.computeIfAbsent(
        symbol,
        missing ->
            db.select("SELECT * FROM instruments WHERE symbol = ?", symbol)
                .map((row, context) -> RowMessages.instrument(row))
                .one());
  }
}
