package dev.outcry.matcher.market;

import dev.outcry.book.OrderBook;
import dev.outcry.codec.ReportEncoder;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.MarketState;
import dev.outcry.log.v1.View;
import dev.outcry.matcher.ledger.Ledger;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.ListFreezer;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.wire.Names;
import io.grpc.Status.Code;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A partition's markets and their clock. Every change to a market is one step, from {@link #begin}
 * to {@link #finish}, which publishes its market data and reschedules its timers.
 */
public final class Markets {
  /** Takes what markets emit, as it happens. No single item comes near the size of a record. */
  public interface Output {
    /** Takes one report, or the two of a trade, which must stay together. */
    void report(ReportEncoder reports);

    void publish(MarketEvents events);
  }

  final ExecutionReporter reporter;
  final AccountRegistry accountRegistry = new AccountRegistry();
  private final Ledger ledger;
  private final Map<String, InstrumentMarket> bySymbol = new HashMap<>();
  private final List<InstrumentMarket> listed = new ArrayList<>();
  private final MemoryBudget memory;
  private final ListFreezer freezer = new ListFreezer(this::freezeMarket);
  private final List<InstrumentMarket> frozen = new ArrayList<>();
  private final TimerQueue<InstrumentMarket> timers =
      new TimerQueue<>(Comparator.comparing(market -> market.symbol));
  private final TimerQueue<InstrumentMarket> snapshots =
      new TimerQueue<>(Comparator.comparing(market -> market.symbol));
  private int rulesVersion = 1;
  private long timeNs;
  private long size;

  public Markets(Output events, Ledger ledger) {
    this.ledger = ledger;
    memory = new MemoryBudget(listed, ledger);
    reporter = new ExecutionReporter(events);
  }

  public MemoryBudget memory() {
    return memory;
  }

  public int rulesVersion() {
    return rulesVersion;
  }

  public void listen(ExecutionListener listener) {
    reporter.listener = listener;
  }

  public @Nullable ExecutionListener listener() {
    return reporter.listener;
  }

  /** Visits every live order, waiting stops included, with its instrument. */
  public void forEachOrder(BiConsumer<Instrument, Order> visitor) {
    for (InstrumentMarket market : listed) {
      for (MarketAccount account : market.accounts) {
        market.book.ordersOf(
            account.number,
            0,
            order -> {
              visitor.accept(market.terms(), market.describe(order));
              return true;
            });
      }
    }
  }

  /** Fails under rules 1, whose snapshots have no place for money. */
  public void requireMoney() throws CommandFailure {
    if (rulesVersion == 1) {
      throw new CommandFailure(
          Code.FAILED_PRECONDITION, "money needs version 2 of the rules: upgrade the sequencers");
    }
  }

  /** Switches to a version of the rules, if it is later than the one in force. */
  public void upgradeTo(int version) {
    if (version > rulesVersion) {
      rulesVersion = version;
      for (InstrumentMarket market : listed) {
        beforeChange(market);
        market.upgradeTo(version, timeNs);
      }
    }
  }

  public @Nullable Instrument instrument(String symbol) {
    InstrumentMarket market = find(symbol);
    return market == null ? null : market.terms();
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
      beforeChange(market);
      size -= market.size();
      market.runTimers(timeNs);
      finish(market);
    }
    timeNs = nowNs;
  }

  /** Publishes the book feed's periodic depth snapshots that are due. */
  public void publishDueSnapshots() {
    while (snapshots.nextNs() <= timeNs) {
      publish(snapshots.first(), View.VIEW_DEPTH);
    }
  }

  /** Returns roughly how many items a snapshot of the markets holds. */
  public long size() {
    return size + accountRegistry.suspendedCount();
  }

  public FrozenState freeze() {
    return FrozenState.inTurn(accountRegistry.freeze(), freezer.freeze(listed.size()));
  }

  /** Keeps nothing more for the last {@link #freeze}. */
  public void thaw() {
    freezer.thaw();
    frozen.forEach(InstrumentMarket::thaw);
    frozen.clear();
  }

  private FrozenState freezeMarket(int number) {
    InstrumentMarket market = listed.get(number);
    frozen.add(market);
    return market.freeze();
  }

  /** Fills these markets, which must be new, from a snapshot taken at {@code nowNs}. */
  public void restore(SnapshotReader in, long nowNs) {
    timeNs = nowNs;
    accountRegistry.restore(in);
    in.list(MarketState.parser(), saved -> add(saved, in));
  }

  InstrumentMarket add(MarketState state, @Nullable SnapshotReader rest) {
    InstrumentMarket market =
        new InstrumentMarket(listed.size(), state, rest, reporter, ledger, rulesVersion, timeNs);
    bySymbol.put(market.symbol, market);
    listed.add(market);
    market.book.checkMemoryWith(bytes -> memory.take(market, bytes));
    market.accounts.forEach(accountRegistry::register);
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

  /** Lets a snapshot under way keep the market as it is. Every step starts with this. */
  void beforeChange(InstrumentMarket market) {
    freezer.beforeChange(market.number);
  }

  void begin(InstrumentMarket market) {
    beforeChange(market);
    size -= market.size();
    market.begin(timeNs);
  }

  void finish(InstrumentMarket market) {
    market.finish();
    track(market);
  }

  private void track(InstrumentMarket market) {
    size += market.size();
    memory.count(market);
    timers.set(market, market.dueNs());
    snapshots.set(market, market.depth.snapshotDueNs());
  }

  /** Cancels orders in one step, reports them with this reason, and returns how many. */
  int cancel(InstrumentMarket market, EndReason reason, ToIntFunction<OrderBook> cancelOrders) {
    begin(market);
    market.nextSequence();
    reporter.cancelReason = reason;
    int cancelled = cancelOrders.applyAsInt(market.book);
    finish(market);
    return cancelled;
  }

  void publish(InstrumentMarket market, View view) {
    begin(market);
    reporter.feed.publish(market, view);
    finish(market);
  }
}
