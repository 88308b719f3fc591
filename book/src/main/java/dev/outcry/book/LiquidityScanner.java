package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;

import java.util.Objects;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Answers the two queries that may scan deep into a side: whether a FOK order would fill, and how
 * much is queued ahead of an order.
 *
 * <p>It starts by walking the queues, which costs other commands nothing. Once long walks add up to
 * the size of the side, it builds {@link SumTree}s and updates them on every change. It drops them
 * after about as many changes with no query. So a query takes amortised logarithmic time.
 */
final class LiquidityScanner {
  private static final int SHORT_WALK = 32;
  private static final int LEAST_IDLE_CHANGES = 4096;
  private static final int EVERYONE = 0;

  /** Is asked for the bytes of a tree. If it refuses, the queries go on walking. */
  LongPredicate mayTake = bytes -> true;

  private final BookSide side;
  private @Nullable SumTree byPrice;
  private @Nullable SumTree byAccount;
  private long steps;
  private long longWalkSteps;
  private int idleChanges;

  LiquidityScanner(BookSide side) {
    this.side = side;
  }

  /** Notes a resting order's new quantities, which are 0 when it leaves. */
  void update(LiveOrder order, long open, long shown) {
    if (byPrice != null) {
      updateTrees(byPrice, order, open, shown);
    }
  }

  /** Returns whether an incoming order would fill whole, given its self-trade prevention. */
  boolean wouldFill(
      AccountState owner, int flags, long wanted, long limitRank, Allocation allocation) {
    SelfTradePrevention mode = OrderFlags.prevention(flags);
    if (byPrice != null && (mode == SelfTradePrevention.NONE || hasTreeByAccount())) {
      idleChanges = 0;
      return tradableBySums(byPrice, owner, mode, wanted, limitRank, allocation) >= wanted;
    }
    boolean fills = tradableByWalking(owner, mode, wanted, limitRank, allocation) >= wanted;
    endWalk();
    return fills;
  }

  QueuePlace placeOf(LiveOrder order) {
    if (byPrice != null) {
      idleChanges = 0;
      return placeBySums(byPrice, order);
    }
    int orders = 0;
    long quantity = 0;
    for (LiveOrder ahead = order.ahead; ahead != NIL; ahead = ahead.ahead) {
      orders++;
      quantity += ahead.showing();
    }
    steps = orders;
    endWalk();
    return new QueuePlace(orders, quantity);
  }

  /** Counts no further than the incoming order needs. */
  private long tradableByWalking(
      AccountState owner,
      SelfTradePrevention mode,
      long wanted,
      long limitRank,
      Allocation allocation) {
    long tradable = 0;
    for (PriceLevel level = side.best();
        tradable < wanted && level.exists() && side.rank(level.price) <= limitRank;
        level = side.next(level)) {
      steps++;
      long shownAhead = 0;
      long own = 0;
      LiveOrder order = mode == SelfTradePrevention.NONE ? NIL : level.first;
      for (; order != NIL; order = order.behind) {
        steps++;
        if (order.owner != owner) {
          shownAhead += order.showing();
        } else if (mode == SelfTradePrevention.CANCEL_RESTING) {
          own += order.open;
        } else {
          // Matching stops at this own order. Icebergs ahead of it refill behind it, so only their
          // visible part counts. Pro-rata reaches it before any other order of the level.
          return allocation == Allocation.PRO_RATA ? tradable : tradable + shownAhead;
        }
        if (allocation == Allocation.PRICE_TIME && tradable + shownAhead >= wanted) {
          return wanted;
        }
      }
      tradable += level.open - own;
    }
    return tradable;
  }

  private long tradableBySums(
      SumTree all,
      AccountState owner,
      SelfTradePrevention mode,
      long wanted,
      long limitRank,
      Allocation allocation) {
    long withinLimit = all.before(EVERYONE, limitRank, Long.MAX_VALUE).open;
    if (mode == SelfTradePrevention.NONE || withinLimit < wanted) {
      return withinLimit;
    }
    SumTree accounts = Objects.requireNonNull(byAccount);
    int account = owner.number;
    LiveOrder firstOwn = accounts.first(account);
    if (firstOwn == NIL || rankOf(firstOwn) > limitRank) {
      return withinLimit;
    }
    if (mode == SelfTradePrevention.CANCEL_RESTING) {
      long ofEarlierAccounts = accounts.before(account, Long.MIN_VALUE, 0).open;
      long own = accounts.before(account, limitRank, Long.MAX_VALUE).open - ofEarlierAccounts;
      return withinLimit - own;
    }
    SumTree.Totals better = all.before(EVERYONE, rankOf(firstOwn), 0);
    if (allocation == Allocation.PRO_RATA) {
      return better.open;
    }
    long betterReserves = better.open - better.shown;
    return betterReserves + all.before(EVERYONE, rankOf(firstOwn), firstOwn.entry()).shown;
  }

  private QueuePlace placeBySums(SumTree all, LiveOrder order) {
    SumTree.Totals better = all.before(EVERYONE, rankOf(order), 0);
    int betterOrders = better.orders;
    long betterShown = better.shown;
    SumTree.Totals ahead = all.before(EVERYONE, rankOf(order), order.entry());
    return new QueuePlace(ahead.orders - betterOrders, ahead.shown - betterShown);
  }

  private void endWalk() {
    longWalkSteps += Math.max(0, steps - SHORT_WALK);
    steps = 0;
    if (byPrice == null && longWalkSteps > side.orders()) {
      longWalkSteps = 0;
      idleChanges = 0;
      byPrice = build(false);
    }
  }

  private boolean hasTreeByAccount() {
    if (byAccount == null) {
      byAccount = build(true);
    }
    return byAccount != null;
  }

  long heldBytes() {
    return (byPrice == null ? 0 : byPrice.heldBytes())
        + (byAccount == null ? 0 : byAccount.heldBytes());
  }

  void dropTrees() {
    byPrice = null;
    byAccount = null;
  }

  private @Nullable SumTree build(boolean groupByAccount) {
    if (!mayTake.test((long) side.orders() * Footprint.TREE_NODE_BYTES)) {
      return null;
    }
    SumTree tree = new SumTree();
    for (LiveOrder order = side.best().first; order != NIL; order = side.after(order)) {
      int group = groupByAccount ? order.account() : EVERYONE;
      put(tree, group, order, order.open, order.showing());
    }
    return tree;
  }

  private void updateTrees(SumTree all, LiveOrder order, long open, long shown) {
    if (++idleChanges > side.orders() + LEAST_IDLE_CHANGES) {
      dropTrees();
      return;
    }
    put(all, EVERYONE, order, open, shown);
    if (byAccount != null) {
      put(byAccount, order.account(), order, open, shown);
    }
  }

  private void put(SumTree tree, int group, LiveOrder order, long open, long shown) {
    tree.put(order, group, rankOf(order), order.entry(), open, shown);
  }

  private long rankOf(LiveOrder order) {
    return side.rank(order.price());
  }
}
