package dev.outcry.backtest.host;

import dev.outcry.client.LocalBook;
import dev.outcry.client.Market;
import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.OutcryException;
import dev.outcry.client.StreamSettings;
import dev.outcry.client.Subscription;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.replay.strategy.Trader;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.wire.EnumWords;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a strategy on a live exchange, on the caller's thread. Its orders do not outlive it. */
public final class LiveRun {
  private static final int MAX_WAITING_EVENTS = 100_000;
  private static final Duration SILENCE = Duration.ofSeconds(5);

  private final OutcryClient client;
  private final StrategyHost.Seat seat;
  private final Consumer<String> notes;
  private final BlockingQueue<Consumer<StrategyHost>> events =
      new ArrayBlockingQueue<>(MAX_WAITING_EVENTS);
  private final AtomicReference<@Nullable KnownDepth> unseenBook = new AtomicReference<>();
  private final Set<RejectReason> notedReasons = EnumSet.noneOf(RejectReason.class);
  private volatile @Nullable RuntimeException failure;

  /**
   * Looks up the instrument.
   *
   * @param notes told of the first rejection for each reason
   */
  public LiveRun(OutcryClient client, String symbol, String account, Consumer<String> notes) {
    this.client = client;
    this.notes = notes;
    // As in the SDK, ids start from the time in microseconds, so that a restart repeats none.
    seat =
        new StrategyHost.Seat(client.instrument(symbol).getInstrument(), account, nowNs() / 1_000);
  }

  /**
   * Returns once the strategy has stopped or the time is up, and its orders are gone. Call once.
   *
   * @throws StrategyException if it throws, falls too far behind the market, or says that it has
   *     not finished
   */
  public void run(Strategy strategy, @Nullable Duration limit, Consumer<Fill> fills)
      throws InterruptedException {
    Market market = client.market(seat.terms().getSymbol());
    StreamSettings settings =
        StreamSettings.defaults().withAccounts(seat.account()).withCancelOnDisconnect(SILENCE);
    try (OrderStream stream = client.openStream(settings, new Listener(fills));
        Subscription trades = market.subscribeTrades(trade -> post(desk -> desk.onTrade(trade)));
        LocalBook book = market.subscribeBook(this::onBook)) {
      watch(trades);
      watch(book);
      StrategyHost desk = new StrategyHost(strategy, seat, stream::send);
      try {
        desk.advanceTo(nowNs());
        desk.start(copy(book));
        serve(desk, limit == null ? StrategyHost.NEVER : nowNs() + limit.toNanos());
      } finally {
        windUp(desk, stream);
      }
      Optional<String> unfinished = desk.unfinished();
      if (unfinished.isPresent()) {
        throw new StrategyException("the strategy did not finish: " + unfinished.get());
      }
    }
  }

  private void serve(StrategyHost desk, long endNs) throws InterruptedException {
    for (long nowNs = nowNs(); desk.isRunning() && nowNs < endNs; nowNs = nowNs()) {
      long waitNs = Math.min(desk.wakeAtNs(), endNs) - nowNs;
      Consumer<StrategyHost> event = events.poll(waitNs, TimeUnit.NANOSECONDS);
      RuntimeException failed = failure;
      if (failed != null) {
        throw failed;
      }
      desk.advanceTo(nowNs());
      if (event != null) {
        event.accept(desk);
      }
      if (desk.wakeAtNs() <= nowNs) {
        desk.wake();
      }
    }
  }

  /** Fills that beat the last cancels are still told. A broken stream cancels by itself. */
  private void windUp(StrategyHost desk, OrderStream stream) {
    if (!(failure instanceof OutcryException)) {
      desk.stop();
      stream.flush();
      List.copyOf(events).forEach(event -> event.accept(desk));
    }
  }

  /** A slow strategy gets the latest book, and not each one in turn. */
  private void onBook(LocalBook book) {
    if (unseenBook.getAndSet(copy(book)) == null) {
      post(desk -> desk.onBook(Objects.requireNonNull(unseenBook.getAndSet(null))));
    }
  }

  private void post(Consumer<StrategyHost> event) {
    if (!events.offer(event)) {
      failure = new StrategyException("the strategy fell " + MAX_WAITING_EVENTS + " events behind");
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The stage only passes a failure on.
  private void watch(Subscription feed) {
    feed.ended()
        .exceptionally(
            cause -> {
              fail(new CompletionException(cause));
              return null;
            });
  }

  private void fail(RuntimeException cause) {
    failure = cause;
    post(desk -> {});
  }

  private static KnownDepth copy(LocalBook book) {
    return KnownDepth.of(book.bids(Trader.MAX_LEVELS), book.asks(Trader.MAX_LEVELS));
  }

  private static long nowNs() {
    return Instant.EPOCH.until(Instant.now(), ChronoUnit.NANOS);
  }

  private final class Listener implements OrderListener {
    private final Consumer<Fill> fills;

    Listener(Consumer<Fill> fills) {
      this.fills = fills;
    }

    @Override
    public void onReport(Report report) {
      if (report.getOrder().getSymbol().equals(seat.terms().getSymbol())) {
        post(
            desk -> {
              Optional.ofNullable(desk.fillIn(report)).ifPresent(fills);
              desk.onReport(report);
            });
      }
    }

    @Override
    public void onOutcome(Outcome outcome) {
      if (StrategyHost.refusesAnOrder(outcome) && notedReasons.add(outcome.getRejectReason())) {
        notes.accept("an order was rejected: " + EnumWords.of(outcome.getRejectReason()));
      }
      post(desk -> desk.onOutcome(outcome));
    }

    @Override
    public void onFailure(OutcryException cause) {
      fail(cause);
    }
  }
}
