package dev.outcry.history.read;

import com.google.common.collect.Comparators;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.protobuf.Message;
import dev.outcry.history.Database;
import dev.outcry.history.DatabaseSettings;
import dev.outcry.history.HistoryException;
import dev.outcry.log.v1.HistoryMark;
import dev.outcry.v1.GetOrderHistoryRequest;
import dev.outcry.v1.GetOrderHistoryResponse;
import dev.outcry.v1.HistoryQuery;
import dev.outcry.v1.ListCandleHistoryRequest;
import dev.outcry.v1.ListCandleHistoryResponse;
import dev.outcry.v1.ListFillsRequest;
import dev.outcry.v1.ListFillsResponse;
import dev.outcry.v1.ListLedgerEntriesRequest;
import dev.outcry.v1.ListLedgerEntriesResponse;
import dev.outcry.v1.ListOrderHistoryRequest;
import dev.outcry.v1.ListOrderHistoryResponse;
import dev.outcry.v1.ListTradeHistoryRequest;
import dev.outcry.v1.ListTradeHistoryResponse;
import dev.outcry.wire.Headers;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Answers history calls on a few threads of its own, so that a slow database holds up nothing else.
 * Its caller checks names and permissions. Thread-safe.
 *
 * <p>Whatever anyone has been told comes from a command that is already in the log. So a call notes
 * where the log ends, and waits for the database to get that far. That holds across gateways, and
 * needs no matcher.
 */
public final class HistoryReader implements AutoCloseable {
  private static final int THREADS = 4;
  private static final int MAX_CALLS = 512;

  /** The longest wait for the recorders. Under heavy load they trail by a few seconds. */
  public static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

  /** The longest wait of a call that would rather have what there is. */
  private static final Duration SHORT_WAIT = Duration.ofSeconds(2);

  private static final long LONGEST_PAUSE_MS = 200;

  /** After a failure, calls fail at once for this long, and do not each wait for a connection. */
  private static final long FAILURE_LASTS_NS = TimeUnit.MILLISECONDS.toNanos(500);

  /** Later than any log's clock, and early enough that a month can be added to it. */
  private static final long LAST_NS = 9_210_000_000_000_000_000L;

  /**
   * What a call needs besides its request.
   *
   * @param partitions those that can have rows of the answer
   * @param patience how long it can wait for the recorders
   */
  public record Scope(List<Integer> partitions, Duration patience) {}

  private record Outage(HistoryException cause, long atNs) {}

  private final Database database;
  private final Supplier<CompletableFuture<List<Long>>> logEnds;
  private final Semaphore permits = new Semaphore(MAX_CALLS);
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(
          THREADS,
          new ThreadFactoryBuilder().setNameFormat("outcry-history-%d").setDaemon(true).build());
  private volatile @Nullable Outage outage;

  /**
   * Connects when it is first asked.
   *
   * @param logEnds reads the end offset of each partition's commands afresh
   */
  public HistoryReader(DatabaseSettings settings, Supplier<CompletableFuture<List<Long>>> logEnds) {
    database = Database.forReading(settings, THREADS);
    this.logEnds = logEnds;
  }

  public CompletableFuture<GetOrderHistoryResponse> order(
      GetOrderHistoryRequest request, Scope scope) {
    HistoryQuery paging =
        request.getQuery().toBuilder().clearFromNs().clearToNs().clearNewestFirst().build();
    return start(request, paging, scope, page -> new OrderLifeQuery(page, request).run());
  }

  public CompletableFuture<ListOrderHistoryResponse> orders(
      ListOrderHistoryRequest request, Scope scope) {
    return start(request, request.getQuery(), scope, page -> TradingQueries.orders(page, request));
  }

  public CompletableFuture<ListFillsResponse> fills(ListFillsRequest request, Scope scope) {
    return start(request, request.getQuery(), scope, page -> TradingQueries.fills(page, request));
  }

  public CompletableFuture<ListLedgerEntriesResponse> ledger(
      ListLedgerEntriesRequest request, Scope scope) {
    return start(
        request, request.getQuery(), scope, page -> new LedgerEntriesQuery(page, request).run());
  }

  public CompletableFuture<ListTradeHistoryResponse> trades(
      ListTradeHistoryRequest request, Scope scope) {
    return start(request, request.getQuery(), scope, page -> TradingQueries.trades(page, request));
  }

  public CompletableFuture<ListCandleHistoryResponse> candles(
      ListCandleHistoryRequest request, Scope scope) {
    var intervals = new CandleIntervals(request.getInterval());
    HistoryQuery.Builder query = request.getQuery().toBuilder();
    if (query.getToNs() > 0) {
      // The last candle runs past the range, and must be whole too.
      query.setToNs(intervals.endOf(Math.min(query.getToNs() - 1, LAST_NS)));
    }
    return start(
        request,
        query.build(),
        scope,
        page -> new CandleQuery(page, intervals).run(request.getSymbol()));
  }

  private <R> CompletableFuture<R> start(
      Message request, HistoryQuery query, Scope scope, Function<PageScan, R> read) {
    if (query.getFromNs() < 0 || query.getToNs() < 0) {
      throw invalid("from_ns and to_ns cannot be negative");
    }
    if (query.getToNs() != 0 && query.getToNs() < query.getFromNs()) {
      throw invalid("the range ends before it starts");
    }
    if (!permits.tryAcquire()) {
      throw Status.RESOURCE_EXHAUSTED
          .withDescription("too many history calls are waiting")
          .asRuntimeException();
    }
    HistoryQuery bounded =
        query.toBuilder().setFromNs(Math.min(query.getFromNs(), LAST_NS)).build();
    Call<R> call = new Call<>(request, bounded, scope, read);
    call.start();
    return call.result.whenComplete((answer, failure) -> permits.release());
  }

  private static StatusRuntimeException invalid(String why) {
    return Status.INVALID_ARGUMENT.withDescription(why).asRuntimeException();
  }

  private static StatusRuntimeException unavailable(String state, String why) {
    Metadata trailers = new Metadata();
    trailers.put(Headers.HISTORY, state);
    return Status.UNAVAILABLE.withDescription(why).asRuntimeException(trailers);
  }

  @Override
  public void close() {
    threads.shutdownNow();
    database.close();
  }

  /** One call, which tries again until the recorders have caught up or its time is over. */
  private final class Call<R> {
    final CompletableFuture<R> result = new CompletableFuture<>();
    private final long deadlineNs;
    private final Message request;
    private final HistoryQuery query;
    private final List<Integer> partitions;
    private final Function<PageScan, R> read;
    private volatile @Nullable List<Long> ends;
    private String whyBehind = "no recorder has set up the database yet";
    private long pauseMs = 5;

    Call(Message request, HistoryQuery query, Scope scope, Function<PageScan, R> read) {
      this.request = request;
      this.query = query;
      partitions = scope.partitions();
      Duration longest = query.getAllowBehind() ? SHORT_WAIT : LONGEST_WAIT;
      deadlineNs = System.nanoTime() + Comparators.min(scope.patience(), longest).toNanos();
      this.read = read;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // An attempt completes the result itself.
    void start() {
      if (!query.getPageToken().isEmpty()) {
        threads.execute(this::attempt);
        return;
      }
      // A range that ends in the past can be answered without Kafka, so the wait for it is short.
      logEnds
          .get()
          .orTimeout(LONGEST_WAIT.toNanos(), TimeUnit.NANOSECONDS)
          .thenAccept(offsets -> ends = offsets)
          // A timeout on the stage itself would cancel its action.
          .copy()
          .orTimeout(LONGEST_PAUSE_MS, TimeUnit.MILLISECONDS)
          .whenCompleteAsync((done, failure) -> attempt(), threads);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // As above.
    private void attempt() {
      boolean last = System.nanoTime() - deadlineNs >= 0;
      try {
        Optional<R> answer = query(last);
        if (answer.isPresent()) {
          result.complete(answer.get());
        } else if (last) {
          // With allow_behind, only a lack of tables comes here, and the client must not wait.
          String state = query.getAllowBehind() ? Headers.HISTORY_DOWN : Headers.HISTORY_BEHIND;
          throw unavailable(state, "history is behind: " + whyBehind);
        } else {
          pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
          threads.schedule(this::attempt, pauseMs, TimeUnit.MILLISECONDS);
        }
      } catch (HistoryException e) {
        result.completeExceptionally(
            unavailable(Headers.HISTORY_DOWN, String.valueOf(e.getMessage())));
      } catch (RuntimeException | LinkageError e) {
        result.completeExceptionally(e);
      }
    }

    private Optional<R> query(boolean last) {
      Outage known = outage;
      if (known != null && System.nanoTime() - known.atNs() < FAILURE_LASTS_NS) {
        throw known.cause();
      }
      try {
        return database.inTransaction(db -> answer(db, last));
      } catch (HistoryException e) {
        if (e.kind() == HistoryException.Kind.NO_SCHEMA) {
          return Optional.empty();
        }
        if (e.kind() == HistoryException.Kind.TOO_SLOW) {
          throw Status.RESOURCE_EXHAUSTED
              .withDescription("the history database took too long over this query")
              .asRuntimeException();
        }
        outage = new Outage(e, System.nanoTime());
        throw e;
      }
    }

    private Optional<R> answer(Handle db, boolean last) {
      DatabaseState state = new DatabaseState(db, partitions);
      HistoryMark mark;
      if (query.getPageToken().isEmpty()) {
        String why = state.whyBehind(ends, query.getToNs());
        if (why != null && !(last && query.getAllowBehind())) {
          whyBehind = why;
          return Optional.empty();
        }
        mark = HistoryTokens.start(request, query, state, why != null);
      } else {
        mark = HistoryTokens.resume(request, query, state);
      }
      return Optional.of(read.apply(new PageScan(db, query, state, mark)));
    }
  }
}
