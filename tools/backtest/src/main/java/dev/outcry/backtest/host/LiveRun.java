package dev.outcry.backtest.host;

import static dev.outcry.log.InstrumentTerms.isFunded;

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
import dev.outcry.v1.AccountBalances;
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
  private static final Duration CANCEL_ON_DISCONNECT = Duration.ofSeconds(5);

  private final OutcryClient client;
  private final StrategyHost.Config config;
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
    config =
        new StrategyHost.Config(
            client.instrument(symbol).getInstrument(), account, nowNs() / 1_000);
  }

  /**
   * Returns once the strategy has stopped or the time is up, and its orders are gone. Call once.
   *
   * @throws StrategyException if it throws, falls too far behind the market, or says that it has
   *     not finished
   */
  public void run(Strategy strategy, @Nullable Duration limit, Consumer<Fill> fills)
      throws InterruptedException {
    Market market = client.market(config.terms().getSymbol());
    StreamSettings settings =
        StreamSettings.defaults()
            .withAccounts(config.account())
            .withCancelOnDisconnect(CANCEL_ON_DISCONNECT);
    boolean funded = isFunded(config.terms());
    try (OrderStream stream =
            client.openStream(funded ? settings.withBalances() : settings, listener(fills));
        Subscription trades = market.subscribeTrades(trade -> post(host -> host.onTrade(trade)));
        LocalBook book = market.subscribeBook(this::onBook)) {
      watch(trades);
      watch(book);
      StrategyHost host = new StrategyHost(strategy, config, stream::send);
      try {
        host.advanceTo(nowNs());
        host.onBalances(funded ? client.account(config.account()).balances() : List.of());
        host.start(copy(book));
        serve(host, limit == null ? StrategyHost.NEVER : nowNs() + limit.toNanos());
      } finally {
        shutDown(host, stream);
      }
      Optional<String> unfinished = host.unfinished();
      if (unfinished.isPresent()) {
        throw new StrategyException("the strategy did not finish: " + unfinished.get());
      }
    }
  }

  private void serve(StrategyHost host, long endNs) throws InterruptedException {
    for (long nowNs = nowNs(); host.isRunning() && nowNs < endNs; nowNs = nowNs()) {
      long waitNs = Math.min(host.wakeAtNs(), endNs) - nowNs;
      Consumer<StrategyHost> event = events.poll(waitNs, TimeUnit.NANOSECONDS);
      RuntimeException failed = failure;
      if (failed != null) {
        throw failed;
      }
      host.advanceTo(nowNs());
      if (event != null) {
        event.accept(host);
      }
      if (host.wakeAtNs() <= nowNs) {
        host.wake();
      }
    }
  }

  /** Cancels the orders, and still reports any last fills. A failed stream cancels by itself. */
  private void shutDown(StrategyHost host, OrderStream stream) {
    if (!(failure instanceof OutcryException)) {
      host.stop();
      stream.flush();
      List.copyOf(events).forEach(event -> event.accept(host));
    }
  }

  /** A slow strategy gets the latest book, and not each one in turn. */
  private void onBook(LocalBook book) {
    if (unseenBook.getAndSet(copy(book)) == null) {
      post(host -> host.onBook(Objects.requireNonNull(unseenBook.getAndSet(null))));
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
    post(host -> {});
  }

  private static KnownDepth copy(LocalBook book) {
    return KnownDepth.of(book.bids(Trader.MAX_LEVELS), book.asks(Trader.MAX_LEVELS));
  }

  private static long nowNs() {
    return Instant.EPOCH.until(Instant.now(), ChronoUnit.NANOS);
  }

  private OrderListener listener(Consumer<Fill> fills) {
    return new OrderListener() {

      @Override
      public void onReport(Report report) {
        if (report.getOrder().getSymbol().equals(config.terms().getSymbol())) {
          post(
              host -> {
                Optional.ofNullable(host.fillOf(report)).ifPresent(fills);
                host.onReport(report);
              });
        }
      }

      @Override
      public void onOutcome(Outcome outcome) {
        if (StrategyHost.isOrderRejection(outcome) && notedReasons.add(outcome.getRejectReason())) {
          notes.accept("an order was rejected: " + EnumWords.of(outcome.getRejectReason()));
        }
        post(host -> host.onOutcome(outcome));
      }

      @Override
      public void onBalances(AccountBalances balances) {
        post(host -> host.onBalances(balances.getBalancesList()));
      }

      @Override
      public void onFailure(OutcryException cause) {
        fail(cause);
      }
    };
  }
}
