package dev.outcry.backtest;

import dev.outcry.backtest.host.KnownDepth;
import dev.outcry.backtest.host.StrategyException;
import dev.outcry.backtest.host.StrategyHost;
import dev.outcry.client.OrderListener;
import dev.outcry.client.Units;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Position;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.wire.DepthCopy;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The market with the strategy in it, and the two wires between them. The strategy learns only what
 * has come down the wire, so it cannot look ahead.
 */
final class BacktestSession {
  static final String ACCOUNT = "outcry:strategy";

  private static final int MAX_REQUESTS_AT_ONE_TIME = 200_000;

  /** What one step of the exchange tells the strategy. */
  private record News(List<MarketEvents> market, List<Report> reports, List<Outcome> outcomes) {
    News() {
      this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }
  }

  private final SimulatedMarket without;
  private final SimulatedMarket with = new SimulatedMarket(events -> news().market().add(events));
  private final Instrument terms;
  private final StrategyHost desk;
  private final ProfitAndLoss books;
  private final DelayLine<Request> orders;
  private final DelayLine<News> feed;
  private final DepthCopy heard = SimulatedMarket.emptyBook();
  private final KnownDepth depth;
  private News news = new News();
  private long nowNs;
  private int requestsAtThisTime;
  private boolean ownRequest;
  private boolean started;

  BacktestSession(
      Strategy strategy,
      Instrument listing,
      Duration latency,
      SimulatedMarket without,
      ProfitAndLoss books) {
    this.without = without;
    this.books = books;
    orders = new DelayLine<>(latency);
    feed = new DelayLine<>(latency);
    with.venue.listen(new Listener());
    terms = with.list(listing);
    depth = KnownDepth.of(heard, Units.of(terms));
    desk =
        new StrategyHost(
            strategy, new StrategyHost.Seat(terms, ACCOUNT, 1), r -> orders.send(nowNs, r));
  }

  Instrument terms() {
    return terms;
  }

  /** Takes a row of the file, at the present time. */
  void send(Request request) {
    with.venue.send(request);
  }

  /** Ends a step of the exchange: takes the measurements, and puts the news on the wire. */
  void publish() {
    without.settle();
    with.settle();
    books.mark(nowNs, with.price(), without.price());
    feed.send(nowNs, news);
    news = new News();
  }

  /** Runs all that is due up to and including this time. */
  void runThrough(long timeNs) {
    for (long dueNs = nextDueNs();
        dueNs <= timeNs && dueNs != StrategyHost.NEVER;
        dueNs = nextDueNs()) {
      setTime(dueNs);
      if (orders.nextDueNs() == dueNs) {
        execute(orders.receive());
      } else if (feed.nextDueNs() == dueNs) {
        tell(feed.receive());
      } else {
        desk.wake();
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
    boolean cutShort = desk.wakeAtNs() != StrategyHost.NEVER;
    desk.stop();
    // Fills that the strategy has yet to hear of are part of its final position.
    while (feed.nextDueNs() != StrategyHost.NEVER) {
      feed.receive().reports().forEach(desk::onReport);
    }
    BacktestResult.Unfinished unfinished =
        desk.unfinished().map(what -> new BacktestResult.Unfinished(what, cutShort)).orElse(null);
    Position position = with.venue.position(terms.getSymbol(), ACCOUNT);
    BigDecimal realized = new BigDecimal(position.getRealizedProfit());
    return books.close(terms, realized, with.activity(), without.activity(), unfinished);
  }

  private News news() {
    return news;
  }

  private long nextDueNs() {
    return Math.min(desk.wakeAtNs(), Math.min(orders.nextDueNs(), feed.nextDueNs()));
  }

  private void setTime(long timeNs) {
    requestsAtThisTime = timeNs == nowNs ? requestsAtThisTime : 0;
    nowNs = timeNs;
    desk.advanceTo(timeNs);
  }

  private void execute(Request request) {
    if (++requestsAtThisTime > MAX_REQUESTS_AT_ONE_TIME) {
      throw new StrategyException(
          "the strategy sent over %s requests at %s; is it answering its own orders without end?"
              .formatted(MAX_REQUESTS_AT_ONE_TIME, Instant.EPOCH.plusNanos(nowNs)));
    }
    advanceTo(nowNs);
    if (request.hasPlace()) {
      books.countOrder();
    }
    ownRequest = true;
    with.venue.send(request);
    publish();
    ownRequest = false;
  }

  private void tell(News step) {
    step.market().forEach(events -> SimulatedMarket.apply(events, heard));
    if (!started) {
      started = true;
      desk.start(depth);
    }
    step.reports().forEach(desk::onReport);
    step.outcomes().forEach(desk::onOutcome);
    step.market().forEach(events -> events.getTradesList().forEach(desk::onTrade));
    if (step.market().stream().anyMatch(MarketEvents::hasBook)) {
      desk.onBook(depth);
    }
  }

  private final class Listener implements OrderListener {
    @Override
    public void onReport(Report report) {
      if (report.getOrder().getAccount().equals(ACCOUNT)) {
        news.reports().add(report);
        Optional.ofNullable(desk.fillIn(report)).ifPresent(books::add);
      }
    }

    @Override
    public void onOutcome(Outcome outcome) {
      if (ownRequest && StrategyHost.refusesAnOrder(outcome)) {
        news.outcomes().add(outcome);
        books.countReject(outcome.getRejectReason());
      }
    }
  }
}
