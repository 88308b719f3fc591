package dev.outcry.matcher.market;

import dev.outcry.book.OrderBook;
import dev.outcry.log.v1.MarketState;
import dev.outcry.log.v1.View;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Instrument;
import dev.outcry.wire.Names;
import io.grpc.Status.Code;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A partition's markets and their clock. {@link RequestExecutor}, {@link AdminOperations} and
 * {@link MarketQueries} act on them, always between {@link #begin} and {@link #finish}, so that
 * timers and feeds follow.
 */
public final class Markets {
  final MarketContext desk;
  final AccountRegistry traders = new AccountRegistry();
  private final Map<String, InstrumentMarket> bySymbol = new LinkedHashMap<>();
  private final TimerQueue<InstrumentMarket> timers =
      new TimerQueue<>(Comparator.comparing(market -> market.symbol));
  private final TimerQueue<InstrumentMarket> snapshots =
      new TimerQueue<>(Comparator.comparing(market -> market.symbol));
  private long timeNs;
  private long size;

  public Markets(MarketOutput events, int rulesVersion) {
    desk = new MarketContext(events);
    desk.rulesVersion = rulesVersion;
  }

  /** Puts a later version of the rules in force, in a partition that has followed the first. */
  public void leaveFirstRules(int rulesVersion) {
    desk.rulesVersion = rulesVersion;
    bySymbol.values().forEach(market -> market.leaveFirstRules(timeNs));
  }

  public @Nullable Instrument instrument(String symbol) {
    InstrumentMarket market = find(symbol);
    return market == null ? null : market.status().getInstrument();
  }

  public long timeNs() {
    return timeNs;
  }

  /** Returns the next instant at which a market needs the clock to move, or never. */
  public long dueNs() {
    return timers.nextNs();
  }

  /** Moves the clock forward, running expiries, schedules and the like at their own instants. */
  public void advanceTo(long nowNs) {
    while (timers.nextNs() <= nowNs) {
      timeNs = timers.nextNs();
      InstrumentMarket market = timers.first();
      size -= market.size();
      market.runTimers(timeNs);
      finish(market);
    }
    timeNs = nowNs;
  }

  /** Publishes the depth snapshots that the book feed is owed by now. */
  public void publishDueSnapshots() {
    while (snapshots.nextNs() <= timeNs) {
      publish(snapshots.first(), View.VIEW_DEPTH);
    }
  }

  /** Returns roughly how many items a snapshot of the markets holds. */
  public long size() {
    return size + traders.suspendedCount();
  }

  public void save(SnapshotWriter out) {
    traders.save(out);
    out.number(bySymbol.size());
    bySymbol.values().forEach(market -> market.save(out));
  }

  /** Fills these markets, which must be new, from a snapshot taken at {@code nowNs}. */
  public void restore(SnapshotReader in, long nowNs) {
    timeNs = nowNs;
    traders.restore(in);
    in.list(() -> add(in.message(MarketState.parser()), in));
  }

  InstrumentMarket add(MarketState state, @Nullable SnapshotReader rest) {
    InstrumentMarket market = new InstrumentMarket(state, rest, desk, timeNs);
    bySymbol.put(market.symbol, market);
    for (int number = 0; number < market.accounts.size(); number++) {
      traders.register(market.accounts.get(number));
    }
    track(market);
    return market;
  }

  int count() {
    return bySymbol.size();
  }

  @Nullable InstrumentMarket find(String symbol) {
    return bySymbol.get(symbol);
  }

  InstrumentMarket require(String symbol) throws CommandFailure {
    InstrumentMarket market = find(symbol);
    if (market == null) {
      throw new CommandFailure(
          Code.NOT_FOUND, Names.isSymbol(symbol) ? symbol + " is not listed" : Names.SYMBOL_RULE);
    }
    return market;
  }

  void begin(InstrumentMarket market) {
    size -= market.size();
    market.begin(timeNs);
  }

  void finish(InstrumentMarket market) {
    market.finish();
    track(market);
  }

  private void track(InstrumentMarket market) {
    size += market.size();
    timers.set(market, market.dueNs());
    snapshots.set(market, market.depth.snapshotDueNs());
  }

  /** Takes a step that cancels orders for a reason, and returns the count that it gives. */
  int cancel(InstrumentMarket market, EndReason reason, ToIntFunction<OrderBook> cancelOrders) {
    begin(market);
    market.nextSequence();
    desk.cancelReason = reason;
    int cancelled = cancelOrders.applyAsInt(market.book);
    finish(market);
    return cancelled;
  }

  void publish(InstrumentMarket market, View view) {
    begin(market);
    if (view == View.VIEW_DEPTH) {
      new BookSnapshotPublisher(market, desk.events).publishLevels();
    } else if (view == View.VIEW_QUEUE) {
      new BookSnapshotPublisher(market, desk.events).publishQueue();
    } else {
      desk.feed.addStatus(market);
      desk.feed.flushWithTicker(market);
    }
    finish(market);
  }
}
