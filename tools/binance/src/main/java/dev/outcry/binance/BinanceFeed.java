package dev.outcry.binance;

import java.math.BigDecimal;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a copy of one of Binance's spot books, from a snapshot and a stream of updates.
 *
 * <p>The stream is opened, and buffered, before the snapshot is fetched, so that no update falls
 * between the two. Updates that the snapshot already includes are dropped. Each later one must
 * start at or before the book's last id plus one. Updates carry only the levels that changed, so
 * after a gap a level could stay wrong for ever: the book is withdrawn until a new snapshot.
 */
public final class BinanceFeed implements AutoCloseable {
  /** The most levels of a side that a view may ask for. */
  public static final int MAX_LEVELS = 1000;

  /** A fault before the first book usually means a wrong address, so few attempts are made. */
  private static final int ATTEMPTS_AT_START = 4;

  /** Receives the feed's events, on its thread. */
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
  private volatile @Nullable PairInfo latestPair;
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
    return Objects.requireNonNull(latestPair);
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
        PairInfo pair = readPair();
        try (var socket = new BinanceSocket(http, settings, pair)) {
          state.connected();
          follow(socket, pair);
        }
      } catch (BinanceException fault) {
        boolean starting = !started.isDone();
        boolean givesUp =
            switch (fault.persistence) {
              case PERMANENT -> true;
              case LONG -> starting;
              case TRANSIENT ->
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
  private void follow(BinanceSocket socket, PairInfo pair) throws InterruptedException {
    while (true) {
      awaitWeight(RestApi.SNAPSHOT_WEIGHT);
      var book = new DepthBook(rest.snapshot(pair), RestApi.SNAPSHOT_LEVELS);
      if (socket.firstBufferedUpdate().filter(book::isGapBefore).isPresent()) {
        pause("Binance's snapshot is older than its stream", Duration.ZERO);
        continue;
      }
      state.show(book);
      listener.onBook(state.view(1));
      started.complete(null);
      pause(applyUpdates(book, socket, pair), Duration.ZERO);
    }
  }

  /** Applies updates until the book needs a new snapshot, and returns why. */
  private String applyUpdates(DepthBook book, BinanceSocket socket, PairInfo pair)
      throws InterruptedException {
    long checkedNs = System.nanoTime();
    while (book.knows(MAX_LEVELS)) {
      StreamMessage message = socket.next();
      if (message instanceof StreamMessage.Traded traded) {
        state.add(traded.trade());
      } else if (message instanceof StreamMessage.Depth update) {
        DepthBook.Step step = state.apply(book, update, System.currentTimeMillis());
        if (step == DepthBook.Step.GAP) {
          socket.putBack(update);
          return "Binance's stream skipped an update";
        } else if (step == DepthBook.Step.APPLIED) {
          checkedNs = System.nanoTime();
          listener.onBook(state.view(1));
        }
      }
      if (System.nanoTime() - checkedNs > 2 * settings.silence().toNanos()) {
        checkQuietBook(book, socket, pair);
        checkedNs = System.nanoTime();
      }
    }
    return "the market has moved out of the last snapshot";
  }

  /** The pair may have stopped trading, or the connection may answer pings and deliver nothing. */
  private void checkQuietBook(DepthBook book, BinanceSocket socket, PairInfo pair)
      throws InterruptedException {
    if (!rest.delay(RestApi.LISTING_WEIGHT + RestApi.LAST_ID_WEIGHT).isZero()) {
      return;
    }
    readPair();
    if (rest.lastId(pair) > book.lastId() && socket.firstBufferedUpdate().isEmpty()) {
      throw BinanceException.passing("Binance's book has moved, but its stream has not");
    }
  }

  /** Reads the pair's terms, and throws if it is not trading, since its book is then frozen. */
  private PairInfo readPair() throws InterruptedException {
    PairInfo pair = rest.listing();
    latestPair = pair;
    if (!pair.status().equals("TRADING")) {
      throw BinanceException.notTrading(pair);
    }
    return pair;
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
