package dev.outcry.matcher.market;

import dev.outcry.book.OrderBook;
import dev.outcry.book.Phase;
import dev.outcry.book.Uncross;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.v1.AccountState;
import dev.outcry.log.v1.MarketState;
import dev.outcry.log.v1.TapeState;
import dev.outcry.matcher.ledger.Ledger;
import dev.outcry.matcher.snapshot.FrozenBook;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.ListFreezer;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.Indicative;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.InstrumentStatus;
import dev.outcry.v1.Order;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One instrument: its book, and the terms, accounts and calendar around it. It changes only in a
 * step, from {@link #begin} or {@link #runTimers} to {@link #finish}.
 */
final class InstrumentMarket {
  /** The size of an empty market in a snapshot, counted in orders. */
  private static final int BASE_SIZE = 10;

  // What each thing counts for in the memory budget, its place in a snapshot included.
  private static final int BASE_BYTES = 8_500;
  private static final int SAVED_ORDER_BYTES = 48;
  private static final int LEASED_ORDER_BYTES = 140;
  private static final int ACCOUNT_BYTES = 800;
  private static final int BYTES_PER_NAME_BYTE = 4;
  private static final int TRADE_OR_CANDLE_BYTES = 200;

  /** Its place in the order of listing. */
  final int number;

  final String symbol;
  final byte[] symbolUtf8;

  final DecimalScales scales;
  final OrderBook book;
  final TradeStatistics statistics;
  final PublishedDepth depth;

  /** Null unless the instrument is funded. */
  final @Nullable Settlement settlement;

  /** The accounts, by the dense number that the book uses. */
  final List<MarketAccount> accounts = new ArrayList<>();

  /** Whether anything has happened in this step that could move an auction's price. */
  boolean bookChanged;

  int leasedOrders;

  // What the memory budget last counted, and after which command.
  long countedBytes;
  long spareBytes;
  long countedSequence;

  // Other classes only read these.
  int rulesVersion;
  InstrumentStatus status;
  long sequence;

  /** The time of the current step. */
  long timeNs;

  /** When a DAY order placed in the current step expires. */
  long nextCloseNs;

  private final Map<String, MarketAccount> accountsByName = new HashMap<>();
  private final ListFreezer accountFreezer =
      new ListFreezer(account -> FrozenState.of(accounts.get(account).save()));
  private final ExecutionReporter reporter;
  private @Nullable FrozenBook frozenBook;
  private TradingCalendar calendar;
  private TradingCalendar.Change nextChange;
  private long indicativeAtNs;
  private boolean haltedByOperator;
  private long nameBytes;

  /** Restores a market. Its accounts and book come from {@code rest}, or are empty without it. */
  InstrumentMarket(
      int number,
      MarketState saved,
      @Nullable SnapshotReader rest,
      ExecutionReporter reporter,
      Ledger ledger,
      int rulesVersion,
      long timeNs) {
    this.number = number;
    this.reporter = reporter;
    this.rulesVersion = rulesVersion;
    this.timeNs = timeNs;
    status = saved.getStatus();
    Instrument terms = status.getInstrument();
    symbol = terms.getSymbol();
    symbolUtf8 = terms.getSymbolBytes().toByteArray();
    scales = new DecimalScales(terms.getPriceScale(), terms.getQuantityScale());
    settlement =
        InstrumentTerms.isFunded(terms)
            ? new Settlement(this, ledger, saved.getFeeTiersList())
            : null;
    if (rest == null) {
      book = new OrderBook(BookTypes.rules(terms), reporter);
    } else {
      rest.list(AccountState.parser(), account -> addAccount(account.getName(), account));
      book = OrderBook.restore(BookTypes.rules(terms), reporter, rest::number);
    }
    book.followRulesVersion(rulesVersion);
    if (settlement != null) {
      book.checkCreditWith(settlement);
    }
    haltedByOperator = saved.getHaltedByOperator();
    statistics = new TradeStatistics(scales, saved.getTape());
    depth = new PublishedDepth(saved.getDepth(), book);
    sequence = saved.getSequence();
    indicativeAtNs = saved.hasIndicativeAtNs() ? saved.getIndicativeAtNs() : TimerQueue.NEVER;
    setCalendar(new TradingCalendar(terms, saved.getZone()));
  }

  /** Starts a step. All timers that are due by this time must already have run. */
  void begin(long nowNs) {
    reporter.begin(this);
    timeNs = nowNs;
    if (nextCloseNs <= nowNs) {
      nextCloseNs = calendar.closeAfter(nowNs);
    }
    book.advanceTo(nowNs);
  }

  /** Numbers a command, for its reports and its outcome. */
  long nextSequence() {
    return ++sequence;
  }

  /** Gives back the number of a request that turns out not to run yet. */
  void undoSequence() {
    sequence--;
  }

  /** Returns the fee tier of the account's next order. */
  int feeTier(int account) {
    return settlement == null ? 0 : settlement.fees.tierOf(accounts.get(account));
  }

  void finish() {
    if (bookChanged && book.phase() == Phase.AUCTION && indicativeAtNs == TimerQueue.NEVER) {
      indicativeAtNs = (timeNs / TradingCalendar.SECOND_NS + 1) * TradingCalendar.SECOND_NS;
    }
    reporter.feed.flush(this);
    bookChanged = false;
  }

  /** Returns when {@link #runTimers} next has work to do. */
  long dueNs() {
    long expiryNs = book.nextExpiry() == OrderBook.NONE ? TimerQueue.NEVER : book.nextExpiry();
    long resetNs = statistics.hasTradedToday() ? nextCloseNs : TimerQueue.NEVER;
    return Math.min(Math.min(expiryNs, resetNs), Math.min(nextChange.atNs(), indicativeAtNs));
  }

  /** Starts a step at {@link #dueNs}, and does all that falls on that instant. */
  void runTimers(long nowNs) {
    reporter.begin(this);
    timeNs = nowNs;
    sequence++;
    List<Phase> phases = List.of();
    if (nextChange.atNs() == nowNs) {
      phases = nextChange.phases();
      nextChange = calendar.changeAfter(nowNs);
    }
    // A closing auction belongs to the day that it ends, so that day's orders take part in it.
    int closing = phases.indexOf(Phase.CLOSE) + 1;
    phases.subList(0, closing).forEach(this::followSchedule);
    begin(nowNs);
    if (statistics.hasTradedToday() && calendar.closeAfter(nowNs - 1) == nowNs) {
      statistics.endDay();
      reporter.feed.flushWithTicker(this);
    }
    phases.subList(closing, phases.size()).forEach(this::followSchedule);
    if (indicativeAtNs == nowNs) {
      updateIndicative();
    }
  }

  /** Takes an operator's change of phase. */
  void setPhase(Phase phase) {
    haltedByOperator = phase == Phase.HALT && rulesVersion > 1;
    enter(phase);
  }

  boolean hasHaltedAsset() {
    return settlement != null && (settlement.base.isHalted() || settlement.quote.isHalted());
  }

  private void followSchedule(Phase phase) {
    if (hasHaltedAsset()) {
      // Otherwise the schedule could end an auction, and trade money that is in doubt.
      setPhase(Phase.HALT);
    }
    if (!haltedByOperator) {
      enter(phase);
    } else if (phase == Phase.CLOSE) {
      // This expires the DAY orders. A halted book does not uncross, and nobody sees the phase.
      book.setPhase(Phase.CLOSE);
      book.setPhase(Phase.HALT);
    }
  }

  /** Rules 1 did not record who halted a market, so an unscheduled halt counts as an operator's. */
  void upgradeTo(int version, long nowNs) {
    if (rulesVersion == 1) {
      haltedByOperator = book.phase() == Phase.HALT && !calendar.isScheduledHalt(nowNs);
    }
    rulesVersion = version;
    book.followRulesVersion(version);
  }

  private void enter(Phase phase) {
    bookChanged |= phase != book.phase();
    book.setPhase(phase);
    announce(status.toBuilder());
  }

  /** Takes new terms, and opens the market again if it was delisted. */
  void configure(Instrument terms, TradingCalendar nextCalendar) {
    book.configure(BookTypes.rules(terms));
    AccountLimits limits = terms.getAccountLimits();
    book.limitAccounts(limits.getMaxOpenOrders(), limits.getMaxPosition());
    if (status.getDelisted()) {
      book.setPhase(Phase.OPEN);
    }
    bookChanged |= !terms.equals(terms());
    announce(status.toBuilder().setInstrument(terms).setDelisted(false));
    setCalendar(nextCalendar);
  }

  /** Cancels every order, closes for good, and returns how many orders there were. */
  int delist() {
    int cancelled = book.cancelAll();
    book.setPhase(Phase.CLOSE);
    haltedByOperator = false;
    nextChange = TradingCalendar.Change.NONE;
    announce(status.toBuilder().setDelisted(true));
    return cancelled;
  }

  private void setCalendar(TradingCalendar next) {
    calendar = next;
    nextCloseNs = next.closeAfter(timeNs);
    nextChange = status.getDelisted() ? TradingCalendar.Change.NONE : next.changeAfter(timeNs);
  }

  private void updateIndicative() {
    indicativeAtNs = TimerQueue.NEVER;
    bookChanged = false;
    Uncross uncross = book.indicative();
    InstrumentStatus.Builder next = status.toBuilder().clearIndicative();
    if (uncross != null) {
      next.setIndicative(
          Indicative.newBuilder().setPrice(uncross.price()).setVolume(uncross.volume()));
    }
    announce(next);
  }

  /** Brings the status up to date with the book's phase, and publishes it if it has changed. */
  private void announce(InstrumentStatus.Builder next) {
    if (book.phase() != Phase.AUCTION) {
      next.clearIndicative();
      indicativeAtNs = TimerQueue.NEVER;
    }
    InstrumentStatus before = status;
    status = next.setPhase(BookTypes.PHASES.api(book.phase())).build();
    if (!status.equals(before)) {
      reporter.feed.addStatus(this);
      reporter.feed.flush(this);
    }
  }

  @Nullable MarketAccount findAccount(String name) {
    return accountsByName.get(name);
  }

  boolean isFullOfAccounts() {
    return accounts.size() >= OrderBook.MAX_ACCOUNTS;
  }

  MarketAccount addAccount(String name) {
    return addAccount(name, AccountState.getDefaultInstance());
  }

  private MarketAccount addAccount(String name, AccountState saved) {
    MarketAccount account = new MarketAccount(this, name, accounts.size(), saved);
    accountsByName.put(name, account);
    accounts.add(account);
    nameBytes += account.nameUtf8.length;
    return account;
  }

  /** Undoes the last {@link #addAccount}, for an account whose first order was rejected. */
  void removeLastAccount() {
    MarketAccount last = accounts.remove(accounts.size() - 1);
    accountsByName.remove(last.name);
    nameBytes -= last.nameUtf8.length;
  }

  /** Describes a live order in answer to a query. */
  Order describe(dev.outcry.book.Order order) {
    return BookTypes.describe(order, Order.newBuilder())
        .setSymbol(symbol)
        .setAccount(accounts.get(order.account()).name)
        .setShown(order.shown())
        .build();
  }

  long size() {
    return (long) BASE_SIZE + book.size() + accounts.size() + statistics.size();
  }

  /** Returns what it counts for in the memory budget. These costs are part of the rules. */
  long bytes() {
    return BASE_BYTES
        + book.footprintBytes()
        + (long) SAVED_ORDER_BYTES * book.size()
        + (long) LEASED_ORDER_BYTES * leasedOrders
        + (long) ACCOUNT_BYTES * accounts.size()
        + BYTES_PER_NAME_BYTE * nameBytes
        + (long) TRADE_OR_CANDLE_BYTES * statistics.size();
  }

  FrozenState freeze() {
    MarketState.Builder saved =
        MarketState.newBuilder()
            .setStatus(status)
            .setZone(calendar.zone)
            .setSequence(sequence)
            .setHaltedByOperator(haltedByOperator)
            .setDepth(depth.save());
    if (indicativeAtNs != TimerQueue.NEVER) {
      saved.setIndicativeAtNs(indicativeAtNs);
    }
    if (settlement != null) {
      saved.addAllFeeTiers(settlement.fees.tiers);
    }
    Supplier<TapeState> tape = statistics.freeze();
    FrozenState head =
        out -> {
          out.message(saved.setTape(tape.get()).build());
          return true;
        };
    frozenBook = new FrozenBook(book);
    return FrozenState.inTurn(head, accountFreezer.freeze(accounts.size()), frozenBook);
  }

  /** Keeps nothing more for the last {@link #freeze}. */
  void thaw() {
    accountFreezer.thaw();
    if (frozenBook != null) {
      frozenBook.abandon();
      frozenBook = null;
    }
  }

  /** Returns an account whose position, limits or fees are about to change. */
  MarketAccount accountToChange(int account) {
    accountFreezer.beforeChange(account);
    return accounts.get(account);
  }

  Instrument terms() {
    return status.getInstrument();
  }
}
