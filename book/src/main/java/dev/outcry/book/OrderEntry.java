package dev.outcry.book;

import static dev.outcry.book.LiveOrder.NIL;
import static dev.outcry.book.OrderBook.NONE;
import static dev.outcry.book.Verdict.ACCEPTED;

/** The commands on one order: place, cancel, reduce, amend and replace. */
final class OrderEntry {
  private final MarketState market;
  private final LiveOrders orders;
  private final ContinuousMatching matching;
  private final OrderValidator validator;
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
      orders.renew(order, revised, open);
      orders.listener.changed(order);
      matching.enter(order);
    }
    return verdict;
  }
}
