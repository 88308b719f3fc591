package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;
import static dev.outcry.book.OrderBook.NONE;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The resting orders of one side, in their queues.
 *
 * <p>A price's <i>rank</i> is the price for asks and its negation for bids. The lowest rank is the
 * best on both sides, so one piece of code serves both.
 */
final class BookSide {
  final LiquidityScanner liquidity;

  /** Set while a save is under way. */
  @Nullable OrderCursor saving;

  private final Side side;
  private final long sign;
  private final Increment tick;
  private final long tickSize;
  private final EntryCounter entries;
  private final BookListener listener;
  private LevelIndex levels = new LevelIndex();
  private PriceLevel best = PriceLevel.NONE;
  private long bestRank = Long.MAX_VALUE;

  /** Caches the level after the best. Valid only while {@link #knowsSecond} is set. */
  private PriceLevel second = PriceLevel.NONE;

  private boolean knowsSecond;

  private int orders;

  BookSide(Side side, long tickSize, EntryCounter entries, BookListener listener) {
    this.side = side;
    this.tickSize = tickSize;
    this.entries = entries;
    this.listener = listener;
    sign = side == Side.BUY ? -1 : 1;
    tick = new Increment(tickSize);
    liquidity = new LiquidityScanner(this);
  }

  int orders() {
    return orders;
  }

  long footprintBytes() {
    return levels.footprintBytes();
  }

  long heldBytes() {
    return levels.heldBytes() + liquidity.heldBytes();
  }

  void trim() {
    liquidity.dropTrees();
    levels = levels.trimmed();
  }

  long rank(long price) {
    return price * sign;
  }

  /** Returns whether an incoming order whose limit has this rank meets a resting order. */
  boolean isReachedBy(long limitRank) {
    return bestRank <= limitRank && best.exists();
  }

  PriceLevel best() {
    return best;
  }

  PriceLevel next(PriceLevel level) {
    return levels.next(level);
  }

  /** Returns the best level at this price or worse. The price need not be on the tick. */
  PriceLevel from(long price) {
    return levels.ceiling(-Math.floorDiv(-rank(price), tickSize));
  }

  /** Returns the order after this one, in price and then queue order, or NIL. */
  LiveOrder after(LiveOrder order) {
    LiveOrder behind = order.behind;
    return behind == NIL ? next(order.level).first : behind;
  }

  /** Puts an order at the back of its queue, showing a fresh slice. */
  void join(LiveOrder order) {
    long shown = freshSlice(order, order.open);
    long entry = ++entries.last;
    announce(entry, append(order, entry, shown), 0, shown);
  }

  /** Puts an order at the back of its queue, without an event for the listener. */
  PriceLevel append(LiveOrder order, long entry, long shown) {
    long price = order.price();
    long rank = rank(price);
    PriceLevel level = levels.obtain(tick.count(rank));
    if (level.orders++ == 0) {
      level.price = price;
      level.maxShown = 0;
      level.first = order;
      knowsSecond = rank <= bestRank;
      if (knowsSecond) {
        second = best;
        best = level;
        bestRank = rank;
      }
    } else {
      level.last.behind = order;
    }
    order.ahead = level.last;
    order.behind = NIL;
    order.rest(level, entry);
    level.last = order;
    level.open += order.open;
    level.shown += shown;
    orders++;
    show(level, order, order.open, shown);
    return level;
  }

  /** Takes an order out of its queue. */
  void leave(LiveOrder order) {
    leave(order, order.showing());
  }

  /**
   * Takes quantity from a resting order's level, before the order's own open quantity is lowered.
   * {@link #publish} must follow.
   */
  void shrink(LiveOrder order, long by, long shownAfter) {
    if (saving != null) {
      saving.beforeChange(order);
    }
    PriceLevel level = order.level;
    level.open -= by;
    level.shown += shownAfter - order.showing();
    show(level, order, order.open - by, shownAfter);
  }

  /** Reports a {@link #shrink}. A filled order leaves, and an iceberg's next slice joins last. */
  void publish(LiveOrder order, long shownBefore) {
    long shown = order.showing();
    if (shown == 0) {
      leave(order, shownBefore);
      if (order.open > 0) {
        join(order);
      }
    } else if (shown != shownBefore) {
      announce(order.entry(), order.level, shownBefore, shown);
    }
  }

  /** Returns what an order with this much open shows when it starts a slice. */
  long freshSlice(LiveOrder order, long open) {
    return order.has(OrderFlags.ICEBERG) ? Math.min(order.display(), open) : open;
  }

  private void announce(long entry, PriceLevel level, long before, long after) {
    listener.shown(entry, side, level.price, before, after, level.shown, level.orders);
  }

  private void show(PriceLevel level, LiveOrder order, long open, long shown) {
    if (order.has(OrderFlags.ICEBERG)) {
      order.extension.slice = shown;
    }
    // A branch-free Math.max, since the processor cannot predict a branch on order sizes.
    long excess = shown - level.maxShown;
    level.maxShown += excess & ~(excess >> 63);
    liquidity.update(order, open, shown);
  }

  private void leave(LiveOrder order, long shownBefore) {
    if (saving != null) {
      saving.beforeLeaving(order);
    }
    PriceLevel level = order.level;
    LiveOrder ahead = order.ahead;
    LiveOrder behind = order.behind;
    if (ahead == NIL) {
      level.first = behind;
    } else {
      ahead.behind = behind;
    }
    if (behind == NIL) {
      level.last = ahead;
    } else {
      behind.ahead = ahead;
    }
    level.open -= order.open;
    level.shown -= order.showing();
    orders--;
    liquidity.update(order, 0, 0);
    long entry = order.entry();
    order.stopResting();
    if (--level.orders == 0) {
      remove(level);
    }
    announce(entry, level, shownBefore, 0);
  }

  private void remove(PriceLevel level) {
    Invariant.check((level.open | level.shown) == 0, "an empty level still has quantity");
    levels.remove(level);
    if (level == best) {
      best = knowsSecond ? second : levels.first();
      bestRank = best.exists() ? rank(best.price) : Long.MAX_VALUE;
    }
    knowsSecond = false;
  }

  void visitLevels(LevelVisitor visitor) {
    PriceLevel level = best;
    while (level.exists() && visitor.visit(level.price, level.shown, level.orders)) {
      level = next(level);
    }
  }

  /** Visits the orders after a price and entry. The hint, or NIL, may be the last one visited. */
  void visitOrders(long afterPrice, long afterEntry, LiveOrder hint, Predicate<Order> visitor) {
    LiveOrder order = afterPrice == NONE ? best.first : from(afterPrice).first;
    if (order != NIL && order.price() == afterPrice) {
      if (hint != NIL && hint.level == order.level && hint.entry() <= afterEntry) {
        order = hint;
      }
      while (order != NIL && order.price() == afterPrice && order.entry() <= afterEntry) {
        order = after(order);
      }
    }
    while (order != NIL && visitor.test(order)) {
      order = after(order);
    }
  }
}
