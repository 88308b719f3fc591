package dev.outcry.binance;

import java.math.BigDecimal;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one of Binance's spot books by Binance's own procedure: open the stream, buffer it, take a
 * snapshot, drop the updates that it already holds, and apply the rest while their ids join up.
 */
public final class BinanceFeed implements AutoCloseable {
  /** The most levels of a side that a view may ask for. */
  public static final int MAX_LEVELS = 1000;

  /** Before the first book a fault is likely a wrong address, which the user should hear of. */
  private static final int ATTEMPTS_AT_START = 4;

  /** Hears from the feed, on its thread. */
  public interface Listener {
    /** The book is current, and has changed. */
    default void onBook(BinanceView top) {}

    /** There is no current book until the next {@link #onBook}. */
    default void onProblem(String problem) {}
  }

  private final BinanceSettings settings;
  private final Listener listener;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final RestApi rest;
  private final Backoff backoff;
  private final FeedState state = new FeedState();
  private final CompletableFuture<Void> started = new CompletableFuture<>();
  private final Thread thread = new Thread(this::run, "outcry-binance");
  private volatile @Nullable PairInfo latestListing;
  private volatile @Nullable RuntimeException failure;

  private BinanceFeed(BinanceSettings settings, Listener listener) {
    this.settings = settings;
    this.listener = listener;
    rest = new RestApi(http, settings);
    backoff = new Backoff(settings.firstPause(), System.nanoTime());
  }

  /**
   * Returns once the book is current. It waits out a rate limit, however long.
   *
   * @throws BinanceException if the pair is unknown or not trading, or Binance refuses or cannot be
   *     reached
   */
  public static BinanceFeed start(BinanceSettings settings, Listener listener)
      throws InterruptedException {
    var feed = new BinanceFeed(settings, listener);
    feed.thread.setDaemon(true);
    feed.thread.start();
    try {
      feed.started.get();
      return feed;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      feed.close();
      throw e;
    }
  }

  /** Returns the pair's terms, as last read. */
  public PairInfo listing() {
    return Objects.requireNonNull(latestListing);
  }

  /**
   * Returns the best levels of each side, as of one update.
   *
   * @throws BinanceException if the feed has ended for good
   */
  public BinanceView view(int levels) {
    RuntimeException cause = failure;
    if (cause != null) {
      throw cause;
    }
    return state.view(Math.min(levels, MAX_LEVELS));
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private void run() {
    try {
      connectRepeatedly();
    } catch (InterruptedException closed) {
      state.lose("closed");
    } catch (RuntimeException e) {
      failure = e;
      started.completeExceptionally(e);
    }
  }

  private void connectRepeatedly() throws InterruptedException {
    int failedAttempts = 0;
    while (true) {
      try {
        awaitWeight(RestApi.LISTING_WEIGHT);
        PairInfo listing = readListing();
        try (var connection = new BinanceSocket(http, settings, listing)) {
          state.connected();
          follow(connection, listing);
        }
      } catch (BinanceException fault) {
        boolean starting = !started.isDone();
        boolean givesUp =
            switch (fault.span) {
              case PERMANENT -> true;
              case LONG -> starting;
              case PASSING ->
                  starting && fault.retryAfter.isZero() && ++failedAttempts == ATTEMPTS_AT_START;
            };
        if (givesUp) {
          throw fault;
        }
        pause(String.valueOf(fault.getMessage()), fault.retryAfter);
      }
    }
  }

  /** Ends only by a fault of the connection or of a snapshot. */
  private void follow(BinanceSocket connection, PairInfo listing) throws InterruptedException {
    while (true) {
      awaitWeight(RestApi.SNAPSHOT_WEIGHT);
      var book = new DepthBook(rest.snapshot(listing), RestApi.SNAPSHOT_LEVELS);
      if (connection.firstBufferedUpdate().filter(book::isGapBefore).isPresent()) {
        pause("Binance's snapshot is older than its stream", Duration.ZERO);
        continue;
      }
      state.show(book);
      listener.onBook(state.view(1));
      started.complete(null);
      pause(keepUp(book, connection, listing), Duration.ZERO);
    }
  }

  /** Applies updates until the book needs a new snapshot, and returns why. */
  private String keepUp(DepthBook book, BinanceSocket connection, PairInfo listing)
      throws InterruptedException {
    long checkedNs = System.nanoTime();
    while (book.knows(MAX_LEVELS)) {
      Optional<StreamMessage> message = connection.next();
      if (message.orElse(null) instanceof StreamMessage.Traded traded) {
        state.add(traded.trade());
      } else if (message.orElse(null) instanceof StreamMessage.Depth update) {
        DepthBook.Step step = state.apply(book, update, System.currentTimeMillis());
        if (step == DepthBook.Step.GAP) {
          connection.putBack(update);
          return "Binance's stream skipped an update";
        } else if (step == DepthBook.Step.APPLIED) {
          checkedNs = System.nanoTime();
          listener.onBook(state.view(1));
        }
      }
      if (System.nanoTime() - checkedNs > 2 * settings.silence().toNanos()) {
        checkQuietBook(book, connection, listing);
        checkedNs = System.nanoTime();
      }
    }
    return "the market has moved out of the last snapshot";
  }

  /** The pair may have stopped trading, or the connection may answer pings and deliver nothing. */
  private void checkQuietBook(DepthBook book, BinanceSocket connection, PairInfo listing)
      throws InterruptedException {
    if (!rest.delay(RestApi.LISTING_WEIGHT + RestApi.LAST_ID_WEIGHT).isZero()) {
      return;
    }
    readListing();
    if (rest.lastId(listing) > book.lastId() && connection.firstBufferedUpdate().isEmpty()) {
      throw BinanceException.passing("Binance's book has moved, but its stream has not");
    }
  }

  /** Throws unless the pair is trading: the book of one that is not could not be traded with. */
  private PairInfo readListing() throws InterruptedException {
    PairInfo listing = rest.listing();
    latestListing = listing;
    if (!listing.isTrading()) {
      throw BinanceException.notTrading(listing);
    }
    return listing;
  }

  private void awaitWeight(int weight) throws InterruptedException {
    for (Duration delay = rest.delay(weight); !delay.isZero(); delay = rest.delay(weight)) {
      pause("this address is near Binance's limit on request weight", delay);
    }
  }

  private void pause(String why, Duration atLeast) throws InterruptedException {
    Duration pause = backoff.next(atLeast, System.nanoTime());
    String seconds = BigDecimal.valueOf(pause.toMillis(), 3).stripTrailingZeros().toPlainString();
    String problem = why + "; trying again after " + seconds + " s";
    state.lose(problem);
    listener.onProblem(problem);
    TimeUnit.NANOSECONDS.sleep(pause.toNanos());
  }
}
