package dev.outcry.backtest;

import static dev.outcry.backtest.Backtest.ACCOUNT;
import static dev.outcry.log.InstrumentTerms.isFunded;

import dev.outcry.backtest.host.KnownDepth;
import dev.outcry.backtest.host.StrategyException;
import dev.outcry.backtest.host.StrategyHost;
import dev.outcry.client.OrderListener;
import dev.outcry.client.Units;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Position;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.wire.DepthCopy;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * The market with the strategy in it. Orders and market data each pass through a {@link DelayLine}.
 * The strategy sees only what has come out of one, so it cannot look ahead.
 */
final class BacktestSession implements OrderListener {
  private static final int MAX_REQUESTS_AT_ONE_TIME = 200_000;

  /** The events of one step of the exchange, on their way to the strategy. */
  private record Update(
      List<MarketEvents> market,
      List<Report> reports,
      List<Outcome> outcomes,
      List<Balance> balances) {
    Update() {
      this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }
  }

  private final SimulatedMarket without;
  private final SimulatedMarket with;
  private final Instrument terms;
  private final StrategyHost host;
  private final ProfitAndLoss profitAndLoss;
  private final DelayLine<Request> orders;
  private final DelayLine<Update> feed;
  private final DepthCopy delayedBook = SimulatedMarket.emptyBook();
  private final KnownDepth depth;
  private final List<Balance> opening;
  private List<Balance> balances;
  private Update update = new Update();
  private long nowNs;
  private int requestsAtThisTime;
  private boolean ownRequest;
  private boolean started;

  BacktestSession(
      Strategy strategy,
      Instrument listing,
      Duration latency,
      SimulatedMarket without,
      SimulatedMarket with,
      Consumer<Fill> fills) {
    this.without = without;
    this.with = with;
    profitAndLoss = new ProfitAndLoss(fills);
    orders = new DelayLine<>(latency);
    feed = new DelayLine<>(latency);
    with.venue.listen(this);
    terms = with.list(listing, events -> update.market().add(events));
    opening = with.venue.balances(ACCOUNT);
    balances = opening;
    depth = KnownDepth.of(delayedBook, Units.of(terms));
    host =
        new StrategyHost(
            strategy, new StrategyHost.Config(terms, ACCOUNT, 1), r -> orders.send(nowNs, r));
  }

  /** Ends the present step, then runs all that is due up to and including this time. */
  void runThrough(long timeNs) {
    publish();
    for (long dueNs = nextDueNs();
        dueNs <= timeNs && dueNs != StrategyHost.NEVER;
        dueNs = nextDueNs()) {
      setTime(dueNs);
      if (orders.nextDueNs() == dueNs) {
        execute(orders.receive());
      } else if (feed.nextDueNs() == dueNs) {
        deliver(feed.receive());
      } else {
        host.wake();
      }
    }
  }

  /** Moves the clocks of both markets, which expires orders. */
  void advanceTo(long timeNs) {
    setTime(timeNs);
    without.venue.advanceTo(timeNs);
    with.venue.advanceTo(timeNs);
  }

  BacktestResult result() {
    if (!started) {
      throw new UnreadableInputException(
          "the strategy never started: the rows span less time than the latency");
    }
    boolean cutShort = host.wakeAtNs() != StrategyHost.NEVER;
    host.stop();
    // Fills that the strategy has yet to hear of are part of its final position.
    while (feed.nextDueNs() != StrategyHost.NEVER) {
      feed.receive().reports().forEach(host::onReport);
    }
    host.onBalances(balances);
    var unfinished =
        host.unfinished().map(what -> new BacktestResult.Unfinished(what, cutShort)).orElse(null);
    Position position = with.venue.position(terms.getSymbol(), ACCOUNT);
    BigDecimal realized = new BigDecimal(position.getRealizedProfit());
    var text = new ResultText(profitAndLoss, terms.getPriceScale());
    var tables =
        new ArrayList<>(
            List.of(
                text.trading(), text.profit(realized), text.costs(), text.market(with, without)));
    if (isFunded(terms)) {
      tables.add(ResultText.balances(opening, balances));
    }
    return new BacktestResult(
        terms,
        balances,
        tables,
        profitAndLoss.rejects,
        profitAndLoss.fills,
        profitAndLoss.firstFills,
        profitAndLoss.history.moments(),
        unfinished);
  }

  @Override
  public void onReport(Report report) {
    if (report.getOrder().getAccount().equals(ACCOUNT)) {
      update.reports().add(report);
      Optional.ofNullable(host.fillOf(report)).ifPresent(profitAndLoss::add);
    }
  }

  @Override
  public void onOutcome(Outcome outcome) {
    if (ownRequest && StrategyHost.isOrderRejection(outcome)) {
      update.outcomes().add(outcome);
      profitAndLoss.rejects.merge(EnumWords.of(outcome.getRejectReason()), 1L, Long::sum);
    }
  }

  /** Ends a step of the exchange: takes the measurements, and sends its events to the strategy. */
  private void publish() {
    without.settle();
    with.settle();
    profitAndLoss.mark(nowNs, with.price, without.price);
    if (isFunded(terms) && !update.reports().isEmpty()) {
      balances = with.venue.balances(ACCOUNT);
    }
    update.balances().addAll(balances);
    feed.send(nowNs, update);
    update = new Update();
  }

  private long nextDueNs() {
    return Math.min(host.wakeAtNs(), Math.min(orders.nextDueNs(), feed.nextDueNs()));
  }

  private void setTime(long timeNs) {
    requestsAtThisTime = timeNs == nowNs ? requestsAtThisTime : 0;
    nowNs = timeNs;
    host.advanceTo(timeNs);
  }

  private void execute(Request request) {
    if (++requestsAtThisTime > MAX_REQUESTS_AT_ONE_TIME) {
      throw new StrategyException(
          "the strategy sent over %s requests at %s; is it answering its own orders without end?"
              .formatted(MAX_REQUESTS_AT_ONE_TIME, Instant.EPOCH.plusNanos(nowNs)));
    }
    advanceTo(nowNs);
    if (request.hasPlace()) {
      profitAndLoss.orders++;
    }
    ownRequest = true;
    with.venue.send(request);
    publish();
    ownRequest = false;
  }

  private void deliver(Update step) {
    step.market().forEach(events -> SimulatedMarket.apply(events, delayedBook));
    host.onBalances(step.balances());
    if (!started) {
      started = true;
      host.start(depth);
    }
    step.reports().forEach(host::onReport);
    step.outcomes().forEach(host::onOutcome);
    step.market().forEach(events -> events.getTradesList().forEach(host::onTrade));
    if (step.market().stream().anyMatch(MarketEvents::hasBook)) {
      host.onBook(depth);
    }
  }

  /** A queue that holds each item for a fixed time, to simulate network latency. */
  private static final class DelayLine<T> {
    private static final int CAPACITY = 1_000_000;

    private record Delayed<T>(long dueNs, T content) {}

    private final Queue<Delayed<T>> inFlight = new ArrayDeque<>();
    private final long delayNs;

    DelayLine(Duration delay) {
      delayNs = delay.toNanos();
    }

    void send(long nowNs, T content) {
      if (inFlight.size() == CAPACITY) {
        throw new StrategyException(
            "a million messages are on their way at once; lower the latency");
      }
      inFlight.add(new Delayed<>(nowNs + Math.min(delayNs, StrategyHost.NEVER - nowNs), content));
    }

    long nextDueNs() {
      return inFlight.isEmpty() ? StrategyHost.NEVER : inFlight.element().dueNs();
    }

    T receive() {
      return inFlight.remove().content();
    }
  }
}
