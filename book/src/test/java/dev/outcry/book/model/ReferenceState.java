package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.BookListener;
import dev.outcry.book.BookRules;
import dev.outcry.book.EndReason;
import dev.outcry.book.Phase;
import dev.outcry.book.Side;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The reference book's data: one list of orders, filtered and sorted afresh for every question. */
final class ReferenceState {
  record Limits(int orders, long position) {}

  final BookListener listener;
  final List<ReferenceOrder> live = new ArrayList<>();
  final Map<Integer, Long> positions = new HashMap<>();
  final Map<Integer, Limits> limits = new HashMap<>();
  final Set<Feature> reached = EnumSet.noneOf(Feature.class);

  /** The prices of the trades that stops have not yet been tested against. */
  final List<Long> newTrades = new ArrayList<>();

  BookRules rules;
  Limits defaultLimits = new Limits(0, 0);
  Phase phase = Phase.OPEN;
  long now = Long.MIN_VALUE;
  long lastPrice = NONE;
  BigInteger turnover = BigInteger.ZERO;
  private long counter;

  ReferenceState(BookRules rules, BookListener listener) {
    this.rules = rules;
    this.listener = listener;
  }

  /** A silent copy, to find out what an order would do. */
  ReferenceState scratchCopy() {
    var copy = new ReferenceState(rules, new BookListener() {});
    live.forEach(order -> copy.live.add(order.copy()));
    copy.lastPrice = lastPrice;
    copy.counter = counter;
    return copy;
  }

  long nextNumber() {
    return ++counter;
  }

  void note(Feature feature, boolean happened) {
    if (happened) {
      reached.add(feature);
    }
  }

  @Nullable ReferenceOrder find(int account, long id) {
    return live.stream().filter(o -> o.account == account && o.id == id).findAny().orElse(null);
  }

  List<ReferenceOrder> byArrival(Predicate<ReferenceOrder> filter) {
    return live.stream().filter(filter).sorted(Comparator.comparingLong(o -> o.arrival)).toList();
  }

  /** A side's resting orders: best price first, then by place in the queue. */
  List<ReferenceOrder> queue(Side side) {
    Comparator<ReferenceOrder> lowestFirst = Comparator.comparingLong(o -> o.price);
    var bestFirst = side == Side.SELL ? lowestFirst : lowestFirst.reversed();
    return live.stream()
        .filter(o -> o.status == ReferenceOrder.Status.RESTING && o.side == side)
        .sorted(bestFirst.thenComparingLong(o -> o.entry))
        .toList();
  }

  List<ReferenceOrder> level(Side side, long price) {
    return live.stream()
        .filter(
            o -> o.status == ReferenceOrder.Status.RESTING && o.side == side && o.price == price)
        .sorted(Comparator.comparingLong(o -> o.entry))
        .toList();
  }

  static long shownIn(List<ReferenceOrder> orders) {
    return orders.stream().mapToLong(o -> o.shown).reduce(0, Math::addExact);
  }

  long open(Predicate<ReferenceOrder> filter) {
    return live.stream().filter(filter).mapToLong(ReferenceOrder::open).reduce(0, Math::addExact);
  }

  long position(int account) {
    return positions.getOrDefault(account, 0L);
  }

  long reference() {
    return lastPrice != NONE ? lastPrice : rules.referencePrice();
  }

  /** How far a price lies past the band: positive above it, negative below it, else zero. */
  int pastBand(long price, long reference) {
    if (rules.priceBand() == 0 || reference == NONE) {
      return 0;
    }
    BigInteger distance = BigInteger.valueOf(price).subtract(BigInteger.valueOf(reference));
    return distance.abs().compareTo(BigInteger.valueOf(rules.priceBand())) > 0
        ? distance.signum()
        : 0;
  }

  /** Shows a fresh slice at the back of the order's level. */
  void join(ReferenceOrder order) {
    order.entry = nextNumber();
    show(order, order.freshSlice());
  }

  /** Sets an order's visible quantity and publishes the change. Zero leaves the queue. */
  void show(ReferenceOrder order, long after) {
    long before = order.shown;
    order.shown = after;
    publish(order, before);
  }

  void publish(ReferenceOrder order, long before) {
    long after = order.shown;
    if (before != after) {
      order.status = after > 0 ? ReferenceOrder.Status.RESTING : ReferenceOrder.Status.INCOMING;
      List<ReferenceOrder> level = level(order.side, order.price);
      listener.shown(
          order.entry, order.side, order.price, before, after, shownIn(level), level.size());
      note(Feature.DEEP_LEVEL, level.size() >= 100);
    }
  }

  /** Lowers the open and total quantity, the reserve first, or ends the order if none is left. */
  void lower(ReferenceOrder order, long by, EndReason ifNoneIsLeft) {
    if (by >= order.open()) {
      end(order, ifNoneIsLeft);
    } else {
      order.quantity -= by;
      show(order, Math.min(order.shown, order.open()));
      listener.changed(order);
    }
  }

  void end(ReferenceOrder order, EndReason reason) {
    show(order, 0);
    order.status = ReferenceOrder.Status.DONE;
    order.endReason = reason;
    live.remove(order);
    listener.ended(order, reason);
  }

  /** Books a trade for both orders and their accounts, without publishing it. */
  void fill(ReferenceOrder buy, ReferenceOrder sell, long price, long quantity) {
    buy.filled += quantity;
    sell.filled += quantity;
    positions.merge(buy.account, quantity, Math::addExact);
    positions.merge(sell.account, -quantity, Math::addExact);
    turnover = turnover.add(RejectionOracle.worth(price, quantity));
    lastPrice = price;
    newTrades.add(price);
    note(Feature.SELF_TRADE, buy.account == sell.account);
    note(Feature.NEGATIVE_PRICE_TRADED, price < 0);
    note(Feature.HUGE_PRICE_TRADED, Math.abs(price) > 1L << 62);
    note(Feature.HUGE_QUANTITY_TRADED, quantity > 1L << 60);
  }
}
