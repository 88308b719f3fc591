package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's order book. A command returns a {@link Verdict}, and reports its effects to a
 * {@link BookListener}. Prices and quantities are whole numbers in units of the caller's choice.
 * Accounts are numbered from 0, and index an array, so keep their numbers small. Not thread-safe.
 *
 * <p>A listener must not call the book at all. A visitor may query it, but not change it.
 */
public final class OrderBook {
  /** Stands for no price, no time or no change. */
  public static final long NONE = Long.MIN_VALUE;

  /** Account numbers are below this. */
  public static final int MAX_ACCOUNTS = 1 << 20;

  /** Fee tiers are below this. */
  public static final int MAX_FEE_TIERS = 1 << 16;

  /** The newest version of the matching rules, which a new book follows. */
  public static final int RULES_VERSION = 2;

  private final MarketState market;
  private final LiveOrders orders;
  private final OrderEntry entry;
  private final PhaseTransitions phases;
  private final NewOrder plain = new NewOrder();

  /** Stays set if a command throws, so that a half-changed book is never used. */
  private boolean inCommand;

  private int visitors;

  /** Creates an empty, open book. */
  public OrderBook(BookRules rules, BookListener listener) {
    market = new MarketState(rules);
    orders = new LiveOrders(rules.tick(), Objects.requireNonNull(listener));
    TradeExecutor trades = new TradeExecutor(market, orders);
    ContinuousMatching matching = new ContinuousMatching(market, orders, trades);
    entry = new OrderEntry(market, orders, matching);
    phases = new PhaseTransitions(market, orders, trades, matching);
  }

  /**
   * Rebuilds a book from the output of {@link #save}. The listener receives no events.
   *
   * @throws IllegalArgumentException if the saved state is inconsistent or of an unknown version
   */
  public static OrderBook restore(BookRules rules, BookListener listener, LongSupplier saved) {
    OrderBook book = new OrderBook(rules, listener);
    new BookSerializer(book.market, book.orders).restore(saved);
    return book;
  }

  /** Writes the book's state, apart from its rules. Equal states write equal numbers. */
  public void save(LongConsumer out) {
    visit(
        () -> {
          BookSaver saver = new BookSaver(market, orders, out);
          Invariant.check(saver.step(Integer.MAX_VALUE), "a save did not end");
        });
  }

  /**
   * Starts a {@link #save} that is written in steps, with commands in between. The output must not
   * call the book.
   *
   * @throws IllegalStateException if another such save is under way
   */
  public BookSaver beginSave(LongConsumer out) {
    requireChangeable();
    BookSaver saver = new BookSaver(market, orders, out);
    saver.attach();
    return saver;
  }

  /** Places an order. */
  public Verdict place(NewOrder order) {
    AccountTable.requireValid(order.account);
    begin();
    return end(entry.place(order));
  }

  /** Places a limit order with no options. */
  public Verdict place(
      int account, long id, Side side, long price, long quantity, TimeInForce timeInForce) {
    requireUsable();
    return place(plain.limit(account, id, side, price, quantity).timeInForce(timeInForce));
  }

  /** Removes an order. */
  public Verdict cancel(int account, long id) {
    begin();
    return end(entry.cancel(account, id));
  }

  /**
   * Lowers an order's quantity, hidden reserve first. The order keeps its place in the queue, or is
   * cancelled if nothing is left.
   */
  public Verdict reduce(int account, long id, long by) {
    begin();
    return end(entry.reduce(account, id, by));
  }

  /**
   * Changes an order. If only its total quantity goes down, it keeps its place in the queue. A
   * total at or below its filled quantity cancels it. After any other change it enters as a new
   * order does.
   */
  public Verdict amend(OrderChange change) {
    Objects.requireNonNull(change);
    begin();
    return end(entry.amend(change));
  }

  /** Replaces an order with a new, unfilled one that has the same id and options. */
  public Verdict replace(OrderChange change) {
    Objects.requireNonNull(change);
    begin();
    return end(entry.replace(change));
  }

  /** Cancels an account's orders on one side or both, oldest first. Returns how many. */
  public int cancelAll(int account, @Nullable Side side) {
    begin();
    int cancelled = entry.cancelAll(orders.accounts.peek(account), side);
    end();
    return cancelled;
  }

  /** Cancels every order, oldest first. Returns how many. */
  public int cancelAll() {
    begin();
    int cancelled = entry.cancelAll();
    end();
    return cancelled;
  }

  /** Changes the phase. Opening uncrosses the book, and so does closing during an auction. */
  public void setPhase(Phase phase) {
    Objects.requireNonNull(phase);
    begin();
    phases.change(phase);
    end();
  }

  /** Moves the clock forward, never back, and expires the orders that are due, earliest first. */
  public void advanceTo(long time) {
    begin();
    phases.advanceTo(time);
    end();
  }

  /**
   * Changes the rules for later commands. Live orders stay.
   *
   * @throws IllegalArgumentException if the tick or the lot differs
   */
  public void configure(BookRules rules) {
    if (rules.tick() != market.rules.tick() || rules.lot() != market.rules.lot()) {
      throw new IllegalArgumentException("the tick and the lot of a book cannot change");
    }
    requireChangeable();
    market.rules = rules;
  }

  /**
   * Switches to a version of the matching rules, so that old commands replay as they first ran.
   * Version 1 values an order at a single price for the notional check, whatever prices it would
   * trade at. {@link #save} does not include the version.
   *
   * @throws IllegalArgumentException unless it is from 1 to {@link #RULES_VERSION}
   */
  public void followRulesVersion(int version) {
    if (version < 1 || version > RULES_VERSION) {
      throw new IllegalArgumentException("unknown version of the rules: " + version);
    }
    requireChangeable();
    market.rulesVersion = version;
  }

  /**
   * Makes every order pass this check before it enters, from version 2 of the rules. {@link #save}
   * does not include it.
   */
  public void checkCreditWith(CreditCheck check) {
    requireChangeable();
    market.creditCheck = Objects.requireNonNull(check);
  }

  /** Sets the limits of accounts that have none of their own. 0 means no limit. */
  public void limitAccounts(int maxOpenOrders, long maxPosition) {
    requireLimits(maxOpenOrders, maxPosition);
    orders.accounts.maxOpenOrders = maxOpenOrders;
    orders.accounts.maxPosition = maxPosition;
  }

  /** Sets one account's limits. With 0, the default from {@link #limitAccounts} applies. */
  public void limitAccount(int account, int maxOpenOrders, long maxPosition) {
    AccountTable.requireValid(account);
    requireLimits(maxOpenOrders, maxPosition);
    AccountState limited = orders.accounts.obtain(account);
    orders.beforeChange(limited);
    limited.maxOpenOrders = maxOpenOrders;
    limited.maxPosition = maxPosition;
  }

  /**
   * Returns the most heap that the live orders and their levels need, in bytes. It is counted, not
   * measured, so equal states give equal numbers.
   */
  public long footprintBytes() {
    return orders().footprintBytes();
  }

  /** Returns about how many more bytes the book holds, in pools and in trees for deep queries. */
  public long spareBytes() {
    return orders().heldBytes() - orders.footprintBytes();
  }

  /** Frees the {@link #spareBytes}. This takes time in proportion to the book's size. */
  public void trim() {
    requireChangeable();
    orders.trim();
  }

  /**
   * Makes the book ask before it takes so many bytes for a tree that speeds up fill-or-kill tests
   * and {@link #placeInQueue}. A refusal changes no result. The check must not call the book.
   */
  public void checkMemoryWith(LongPredicate mayTake) {
    requireChangeable();
    for (Side side : Side.values()) {
      orders.side(side).liquidity.mayTake = Objects.requireNonNull(mayTake);
    }
  }

  /** Returns the rules. */
  public BookRules rules() {
    return market().rules;
  }

  /** Returns the phase. */
  public Phase phase() {
    return market().phase;
  }

  /** Returns the last trade price, or {@link #NONE}. */
  public long lastPrice() {
    return market().lastPrice;
  }

  /** Returns the earliest expiry of a live order, or {@link #NONE}. */
  public long nextExpiry() {
    LiveOrder first = orders().expiries.first();
    return first == NIL ? NONE : first.expireAt();
  }

  /** Returns an account's position: the quantity that it has bought minus the quantity sold. */
  public long position(int account) {
    return orders().accounts.peek(account).position;
  }

  /** Returns the number of an account's live orders, waiting stops included. */
  public int openOrders(int account) {
    return orders().accounts.peek(account).orders;
  }

  /** Returns the open quantity of an account's live orders on one side. */
  public long openQuantity(int account, Side side) {
    return orders().accounts.peek(account).open(side.index());
  }

  /** Returns the number of live orders, waiting stops included. */
  public int size() {
    return orders().index.size();
  }

  /** Returns a side's best price, or {@link #NONE}. */
  public long bestPrice(Side side) {
    PriceLevel best = orders().side(side).best();
    return best.exists() ? best.price : NONE;
  }

  /** Returns the quantity shown at a price. */
  public long quantityAt(Side side, long price) {
    PriceLevel level = orders().side(side).from(price);
    return level.price == price ? level.shown : 0;
  }

  /**
   * Returns the most whole lots that a market order could now trade for at most this notional, at
   * positive prices. The order's own quantity is not read.
   */
  public long quantityFor(NewOrder marketOrder, long notional) {
    requireUsable();
    return entry.validator.quantityFor(marketOrder, notional);
  }

  /** Returns a live order, or null. */
  public @Nullable Order find(int account, long id) {
    LiveOrder order = orders().index.find(account, id);
    return order == NIL ? null : order;
  }

  /** Returns how much is ahead of an order in its queue, or null if it is not resting. */
  public @Nullable QueuePlace placeInQueue(int account, long id) {
    LiveOrder order = orders().index.find(account, id);
    return order == NIL || !order.isResting()
        ? null
        : orders.sideOf(order).liquidity.placeOf(order);
  }

  /** Returns the price and volume of an uncross now, or null if the book is not crossed. */
  public @Nullable Uncross indicative() {
    requireUsable();
    return phases.indicative();
  }

  /** Visits a side's levels, best first. */
  public void levels(Side side, LevelVisitor visitor) {
    visit(() -> orders.side(side).visitLevels(visitor));
  }

  /**
   * Visits a side's resting orders, best first and in queue order, until the visitor returns false.
   * Starts after the given price and entry, or at the top if the price is {@link #NONE}.
   */
  public void resting(Side side, long afterPrice, long afterEntry, Predicate<Order> visitor) {
    visit(() -> orders.side(side).visitOrders(afterPrice, afterEntry, NIL, visitor));
  }

  /**
   * As {@link #resting(Side, long, long, Predicate)}, with a hint that names the last order
   * visited. If that order has not moved, the visit resumes in constant time.
   */
  public void resting(
      Side side,
      long afterPrice,
      long afterEntry,
      int hintAccount,
      long hintId,
      Predicate<Order> visitor) {
    LiveOrder hint = orders().index.find(hintAccount, hintId);
    visit(() -> orders.side(side).visitOrders(afterPrice, afterEntry, hint, visitor));
  }

  /**
   * Visits an account's live orders, oldest first, until the visitor returns false. Starts after
   * the given {@link Order#arrival}, or at the oldest if that is 0.
   */
  public void ordersOf(int account, long afterArrival, Predicate<Order> visitor) {
    visit(() -> orders.accounts.peek(account).visitOrders(afterArrival, NIL, visitor));
  }

  /**
   * As {@link #ordersOf(int, long, Predicate)}, with the id of the last order visited. If that
   * order has not moved, the visit resumes in constant time.
   */
  public void ordersOf(int account, long afterArrival, long hintId, Predicate<Order> visitor) {
    LiveOrder hint = orders().index.find(account, hintId);
    visit(() -> orders.accounts.peek(account).visitOrders(afterArrival, hint, visitor));
  }

  private MarketState market() {
    requireUsable();
    return market;
  }

  private LiveOrders orders() {
    requireUsable();
    return orders;
  }

  private void visit(Runnable walk) {
    requireUsable();
    visitors++;
    try {
      walk.run();
    } finally {
      visitors--;
    }
  }

  private void begin() {
    requireChangeable();
    inCommand = true;
  }

  private void end() {
    inCommand = false;
  }

  private Verdict end(Verdict verdict) {
    end();
    return verdict;
  }

  private void requireLimits(int maxOpenOrders, long maxPosition) {
    requireChangeable();
    if (maxOpenOrders < 0 || maxPosition < 0) {
      throw new IllegalArgumentException("an account's limits must not be negative");
    }
  }

  private void requireChangeable() {
    requireUsable();
    Invariant.check(visitors == 0, "a visitor must not change the book");
  }

  private void requireUsable() {
    Invariant.check(
        !inCommand, "the book was called by its listener, or an earlier command failed");
  }
}
