package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.BookListener;
import dev.outcry.book.BookRules;
import dev.outcry.book.EndReason;
import dev.outcry.book.Order;
import dev.outcry.book.Phase;
import dev.outcry.book.TimeInForce;
import dev.outcry.book.Verdict;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The rule book as the plainest code that follows it, with no thought for speed. It shares nothing
 * with the real book but the public types. A command returns its reasons for rejection, if any.
 */
final class ReferenceBook {
  final ReferenceState state;

  ReferenceBook(BookRules rules, BookListener listener) {
    state = new ReferenceState(rules, listener);
  }

  Set<Verdict> place(ReferenceOrder order) {
    var oracle = new RejectionOracle(state);
    oracle.needsTrading();
    oracle.add(Verdict.DUPLICATE_ORDER_ID, state.find(order.account, order.id) != null);
    oracle.checkEntering(order, null);
    if (!oracle.any()) {
      enter(order, state.listener::accepted);
      runStops();
    }
    return oracle.reasons;
  }

  Set<Verdict> cancel(int account, long id) {
    ReferenceOrder order = state.find(account, id);
    if (order == null) {
      return Set.of(Verdict.UNKNOWN_ORDER);
    }
    state.end(order, EndReason.CANCELLED);
    return Set.of();
  }

  Set<Verdict> reduce(int account, long id, long by) {
    ReferenceOrder order = state.find(account, id);
    var oracle = new RejectionOracle(state);
    oracle.add(Verdict.UNKNOWN_ORDER, order == null);
    oracle.add(Verdict.QUANTITY_NOT_POSITIVE, by <= 0);
    oracle.add(Verdict.QUANTITY_OFF_LOT, by % state.rules.lot() != 0);
    if (!oracle.any()) {
      state.lower(order, by, EndReason.CANCELLED);
    }
    return oracle.reasons;
  }

  Set<Verdict> change(BookCommand.Change change) {
    ReferenceOrder old = state.find(change.account(), change.id());
    var oracle = new RejectionOracle(state);
    oracle.needsTrading();
    if (old == null) {
      oracle.reasons.add(Verdict.UNKNOWN_ORDER);
      return oracle.reasons;
    }
    oracle.add(Verdict.INVALID_STOP, change.stopPrice() != null && !old.waiting());

    ReferenceOrder wanted = wanted(old, change);
    boolean cancels = wanted.quantity <= old.filled;
    boolean keepsPlace =
        wanted.price == old.price
            && wanted.quantity <= old.quantity
            && wanted.display == old.display
            && wanted.stopPrice == old.stopPrice;
    if (!change.replace() && (cancels || keepsPlace)) {
      oracle.add(Verdict.QUANTITY_NOT_POSITIVE, wanted.quantity < 0);
      oracle.add(Verdict.QUANTITY_OFF_LOT, wanted.quantity % state.rules.lot() != 0);
      if (!oracle.any()) {
        state.reached.add(cancels ? Feature.AMEND_CANCELLED : Feature.AMEND_KEPT_PLACE);
        state.lower(old, old.quantity - wanted.quantity, EndReason.CANCELLED);
      }
      return oracle.reasons;
    }
    oracle.checkEntering(wanted, old);
    state.note(
        Feature.POST_ONLY_CHANGE_REJECTED,
        oracle.reasons.equals(Set.of(Verdict.POST_ONLY_WOULD_TRADE)));
    if (!oracle.any()) {
      state.note(Feature.AMEND_LOST_PLACE, !change.replace());
      state.note(Feature.REPLACE_CHANGED_SIDE, wanted.side != old.side);
      state.note(Feature.WAITING_STOP_CHANGED, old.waiting());
      state.show(old, 0);
      state.live.remove(old);
      enter(wanted, state.listener::changed);
      state.note(Feature.CHANGE_TRADED, !state.newTrades.isEmpty());
      runStops();
    }
    return oracle.reasons;
  }

  private static ReferenceOrder wanted(ReferenceOrder old, BookCommand.Change change) {
    ReferenceOrder wanted = old.copy();
    if (change.replace()) {
      wanted.quantity = old.open();
      wanted.filled = 0;
    }
    wanted.shown = 0;
    wanted.side = Objects.requireNonNullElse(change.side(), wanted.side);
    wanted.price = Objects.requireNonNullElse(change.price(), wanted.price);
    wanted.quantity = Objects.requireNonNullElse(change.quantity(), wanted.quantity);
    wanted.display = Objects.requireNonNullElse(change.display(), wanted.display);
    wanted.stopPrice = Objects.requireNonNullElse(change.stopPrice(), wanted.stopPrice);
    return wanted;
  }

  void cancelAll(Predicate<ReferenceOrder> filter) {
    state.byArrival(filter).forEach(order -> state.end(order, EndReason.CANCELLED));
  }

  void setPhase(Phase next) {
    if (next == Phase.OPEN || (next == Phase.CLOSE && state.phase == Phase.AUCTION)) {
      state.phase = Phase.OPEN;
      new ReferenceAuction(state).uncross();
      state.note(Feature.CLOSE_UNCROSSED, next == Phase.CLOSE && !state.newTrades.isEmpty());
      state.note(Feature.STOP_FIRED_BY_UNCROSS, runStops());
    }
    if (next == Phase.CLOSE) {
      state.note(Feature.CLOSE_EXPIRED, expire(o -> o.timeInForce == TimeInForce.DAY));
    }
    state.phase = next;
  }

  void advanceTo(long time) {
    state.now = Math.max(state.now, time);
    expire(o -> o.expireAt != NONE && o.expireAt <= state.now);
  }

  private boolean expire(Predicate<ReferenceOrder> filter) {
    var due = new ArrayList<>(state.byArrival(filter));
    due.sort(Comparator.comparingLong(o -> o.expireAt));
    for (ReferenceOrder order : due) {
      state.reached.add(order.waiting() ? Feature.STOP_EXPIRED : Feature.RESTING_EXPIRED);
      state.end(order, EndReason.EXPIRED);
    }
    return !due.isEmpty();
  }

  private void arrive(ReferenceOrder order, Consumer<Order> announce) {
    order.arrival = state.nextNumber();
    order.status =
        order.stopPrice != NONE ? ReferenceOrder.Status.WAITING : ReferenceOrder.Status.INCOMING;
    state.live.add(order);
    announce.accept(order);
  }

  private void enter(ReferenceOrder order, Consumer<Order> announce) {
    arrive(order, announce);
    if (order.waiting()) {
      return;
    }
    if (state.phase == Phase.AUCTION) {
      state.join(order);
    } else {
      new ReferenceMatch(state, order).run();
    }
  }

  /** Runs the stops that the latest trades trigger, and theirs; true if there were any. */
  private boolean runStops() {
    Deque<ReferenceOrder> queue = new ArrayDeque<>(takeTriggered());
    boolean any = !queue.isEmpty();
    while (!queue.isEmpty()) {
      ReferenceOrder stop = queue.remove();
      state.live.remove(stop);
      stop.stopPrice = NONE;
      var oracle = new RejectionOracle(state);
      oracle.checkNotional(stop, null);
      arrive(stop, state.listener::triggered);
      if (oracle.any()) {
        state.reached.add(Feature.TRIGGERED_STOP_OVER_CAP);
        state.end(stop, EndReason.NOTIONAL_TOO_LARGE);
      } else {
        new ReferenceMatch(state, stop).run();
      }
      state.note(
          Feature.TRIGGERED_FOK_FILLED, stop.timeInForce == TimeInForce.FOK && stop.filled > 0);
      state.note(Feature.TRIGGERED_ICEBERG_RESTED, stop.open() > stop.shown);
      state.note(Feature.TRIGGERED_STOP_MET_OWN_ORDER, stop.endReason == EndReason.SELF_TRADE);
      state.note(Feature.STOP_CASCADED, queue.addAll(takeTriggered()));
    }
    return any;
  }

  private List<ReferenceOrder> takeTriggered() {
    var triggered =
        state.byArrival(o -> o.waiting() && state.newTrades.stream().anyMatch(o::triggeredBy));
    triggered.forEach(stop -> stop.status = ReferenceOrder.Status.INCOMING);
    state.newTrades.clear();
    state.note(Feature.STOPS_FIRED_TOGETHER, triggered.size() > 1);
    return triggered;
  }
}
