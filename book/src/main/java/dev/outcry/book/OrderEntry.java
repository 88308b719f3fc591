package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;
import static dev.outcry.book.OrderBook.NONE;
import static dev.outcry.book.Verdict.ACCEPTED;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The commands on orders: place, cancel, reduce, amend, replace and mass cancel. */
final class OrderEntry {
  private final MarketState market;
  private final LiveOrders orders;
  private final ContinuousMatching matching;
  final OrderValidator validator;
  private final NewOrder revised = new NewOrder();

  OrderEntry(MarketState market, LiveOrders orders, ContinuousMatching matching) {
    this.market = market;
    this.orders = orders;
    this.matching = matching;
    validator = new OrderValidator(market, orders);
  }

  Verdict place(NewOrder terms) {
    if (market.isHalted()) {
      return Verdict.MARKET_HALTED;
    }
    if (orders.index.find(terms.account, terms.id) != NIL) {
      return Verdict.DUPLICATE_ORDER_ID;
    }
    Verdict verdict = validator.check(terms, terms.quantity, NIL);
    if (verdict == ACCEPTED) {
      LiveOrder order = orders.add(terms);
      orders.listener.accepted(order);
      matching.enter(order);
    }
    return verdict;
  }

  Verdict cancel(int account, long id) {
    LiveOrder order = orders.index.find(account, id);
    if (order == NIL) {
      return Verdict.UNKNOWN_ORDER;
    }
    orders.end(order, EndReason.CANCELLED);
    return ACCEPTED;
  }

  Verdict reduce(int account, long id, long by) {
    LiveOrder order = orders.index.find(account, id);
    Verdict verdict = order == NIL ? Verdict.UNKNOWN_ORDER : validator.checkLots(by);
    if (verdict == ACCEPTED) {
      orders.reduce(order, by, EndReason.CANCELLED);
    }
    return verdict;
  }

  Verdict amend(OrderChange change) {
    LiveOrder order = orders.index.find(change.account, change.id);
    Verdict verdict = applyToTerms(order, change);
    long total = change.quantity == NONE ? order.total : change.quantity;
    if (verdict == ACCEPTED && total != 0) {
      verdict = validator.checkLots(total);
    }
    if (verdict != ACCEPTED) {
      return verdict;
    }
    long filled = order.total - order.open;
    if (total <= filled || (total <= order.total && keepsOtherTerms(order))) {
      orders.reduce(order, order.total - total, EndReason.CANCELLED);
      return ACCEPTED;
    }
    revised.quantity = total;
    return enterAgain(order, total - filled);
  }

  Verdict replace(OrderChange change) {
    LiveOrder order = orders.index.find(change.account, change.id);
    Verdict verdict = applyToTerms(order, change);
    if (verdict != ACCEPTED) {
      return verdict;
    }
    if (change.side != null) {
      revised.flags = OrderFlags.with(revised.flags, change.side);
    }
    revised.quantity = change.quantity == NONE ? order.open : change.quantity;
    return enterAgain(order, revised.quantity);
  }

  /** Leaves the order's terms in {@link #revised}, with the prices and display of the change. */
  private Verdict applyToTerms(LiveOrder order, OrderChange change) {
    if (market.isHalted()) {
      return Verdict.MARKET_HALTED;
    }
    if (order == NIL) {
      return Verdict.UNKNOWN_ORDER;
    }
    order.copyTermsTo(revised);
    revised.feeTier(change.feeTier);
    if (change.price != NONE) {
      revised.price = change.price;
    }
    if (change.display != NONE) {
      revised.display(change.display);
    }
    if (change.stopPrice == NONE) {
      return ACCEPTED;
    }
    revised.stopPrice(change.stopPrice);
    return order.has(OrderFlags.WAITING) ? ACCEPTED : Verdict.INVALID_STOP;
  }

  private boolean keepsOtherTerms(LiveOrder order) {
    return revised.price == order.price()
        && revised.display == order.display()
        && revised.stopPrice == order.stopPrice();
  }

  private Verdict enterAgain(LiveOrder order, long open) {
    Verdict verdict = validator.check(revised, open, order);
    if (verdict == ACCEPTED) {
      orders.listener.changing(order);
      orders.renew(order, revised, open);
      orders.listener.changed(order);
      matching.enter(order);
    }
    return verdict;
  }

  /** Cancels an account's orders in order of arrival, and returns how many. */
  int cancelAll(AccountState account, @Nullable Side side) {
    int before = account.orders;
    LiveOrder order = side == null ? account.oldest : oldestOn(account, side);
    while (order != NIL && (side == null || account.open(side.index()) > 0)) {
      LiveOrder newer = order.newer;
      if (side == null || order.side() == side) {
        orders.end(order, EndReason.CANCELLED);
      }
      order = newer;
    }
    return before - account.orders;
  }

  /** Cancels every order in order of arrival, and returns how many. */
  int cancelAll() {
    int before = orders.index.size();
    PriorityQueue<AccountState> byOldest =
        new PriorityQueue<>(Comparator.comparingLong(each -> each.oldest.arrival));
    for (int number = 0; number < orders.accounts.bound(); number++) {
      if (orders.accounts.peek(number).orders > 0) {
        byOldest.add(orders.accounts.peek(number));
      }
    }
    while (!byOldest.isEmpty()) {
      AccountState account = byOldest.remove();
      orders.end(account.oldest, EndReason.CANCELLED);
      if (account.orders > 0) {
        byOldest.add(account);
      }
    }
    return before;
  }

  /**
   * Finds the account's oldest order on a side, searching back from its newest. An order that this
   * skips is older than any later order on that side, so it is skipped only once.
   */
  private static LiveOrder oldestOn(AccountState account, Side side) {
    LiveOrder oldest = NIL;
    long unseen = account.open(side.index());
    for (LiveOrder order = account.newest; order != NIL && unseen > 0; order = order.older) {
      if (order.side() == side) {
        unseen -= order.open;
        oldest = order;
      }
    }
    return oldest;
  }
}
