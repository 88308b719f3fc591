package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.BookRules;
import dev.outcry.book.Phase;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import dev.outcry.book.Verdict;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Every reason to reject a command. The rules do not rank reasons, so the real book may give any
 * one of them, and must accept when there is none.
 */
final class RejectionOracle {
  private static final int MAX_SLICES = 1_000;

  final Set<Verdict> reasons = EnumSet.noneOf(Verdict.class);
  private final ReferenceState state;
  private final BookRules rules;

  RejectionOracle(ReferenceState state) {
    this.state = state;
    this.rules = state.rules;
  }

  void add(Verdict reason, boolean applies) {
    if (applies) {
      reasons.add(reason);
    }
  }

  boolean any() {
    return !reasons.isEmpty();
  }

  void needsTrading() {
    add(Verdict.MARKET_HALTED, state.phase == Phase.HALT || state.phase == Phase.CLOSE);
  }

  /** Checks an order that is about to enter, in place of {@code old} when that is not null. */
  void checkEntering(ReferenceOrder order, @Nullable ReferenceOrder old) {
    toPrice(order);
    toQuantity(order);
    toOptions(order);
    boolean isStop = order.stopPrice != NONE;
    add(
        Verdict.NOT_ALLOWED_IN_AUCTION,
        state.phase == Phase.AUCTION && !isStop && !order.canRest());
    add(
        Verdict.POST_ONLY_WOULD_TRADE,
        order.postOnly
            && state.phase != Phase.AUCTION
            && state.queue(order.otherSide()).stream()
                .anyMatch(o -> o != old && order.acceptsPrice(o.price)));
    if (!any()) {
      checkNotional(order, old);
    }
    toExposure(order, old);
  }

  private void toPrice(ReferenceOrder order) {
    if (order.market) {
      add(Verdict.PRICE_NOT_ALLOWED, order.price != NONE);
    } else if (order.price == NONE) {
      reasons.add(Verdict.PRICE_MISSING);
    } else {
      onGrid(order.price);
      add(Verdict.PRICE_OUTSIDE_BAND, state.pastBand(order.price, state.reference()) != 0);
    }
    if (order.stopPrice != NONE) {
      onGrid(order.stopPrice);
      add(
          Verdict.STOP_ALREADY_REACHED,
          state.lastPrice != NONE && order.triggeredBy(state.lastPrice));
    }
  }

  private void onGrid(long price) {
    add(Verdict.PRICE_OFF_TICK, price % rules.tick() != 0);
    add(Verdict.PRICE_OUT_OF_RANGE, price < rules.minPrice() || price > rules.maxPrice());
  }

  private void toQuantity(ReferenceOrder order) {
    add(Verdict.QUANTITY_NOT_POSITIVE, order.quantity <= 0);
    add(Verdict.QUANTITY_OFF_LOT, order.quantity % rules.lot() != 0);
    add(
        Verdict.QUANTITY_OUT_OF_RANGE,
        order.quantity < rules.minQuantity() || order.quantity > rules.maxQuantity());
  }

  /** Only an order that is otherwise valid can be tried out. */
  void checkNotional(ReferenceOrder order, @Nullable ReferenceOrder old) {
    boolean overCap = exceeds(notional(order, old), rules.maxNotional());
    add(
        rules.maxNotional() == Long.MAX_VALUE ? Verdict.OVERFLOW : Verdict.NOTIONAL_TOO_LARGE,
        overCap);
    add(
        Verdict.OVERFLOW,
        !order.market && exceeds(worth(order.price, order.quantity), Long.MAX_VALUE));
    state.note(
        Feature.OVER_CAP_AT_THE_BOOKS_PRICES,
        overCap
            && !order.market
            && !exceeds(worth(order.price, order.open()), rules.maxNotional()));
    state.note(
        Feature.WITHIN_CAP_AT_THE_BOOKS_PRICES,
        !overCap
            && !order.market
            && exceeds(worth(order.price, order.open()), rules.maxNotional()));
  }

  /** "What an order can really do", so it does it, on a copy. */
  private BigInteger notional(ReferenceOrder order, @Nullable ReferenceOrder old) {
    if (order.stopPrice != NONE) {
      BigInteger atLimit = order.market ? BigInteger.ZERO : worth(order.price, order.open());
      return order.acceptsPrice(order.stopPrice)
          ? atLimit.max(worth(order.stopPrice, order.open()))
          : atLimit;
    }
    if (state.phase == Phase.AUCTION) {
      return worth(order.price, order.open());
    }
    ReferenceState copy = state.scratchCopy();
    copy.live.removeIf(o -> old != null && o.account == old.account && o.id == old.id);
    ReferenceOrder trial = order.copy();
    trial.status = ReferenceOrder.Status.INCOMING;
    copy.live.add(trial);
    new ReferenceMatch(copy, trial).trade();
    return copy.turnover.add(trial.canRest() ? worth(trial.price, trial.open()) : BigInteger.ZERO);
  }

  static BigInteger worth(long price, long quantity) {
    return big(price).abs().multiply(big(quantity));
  }

  private void toOptions(ReferenceOrder order) {
    add(Verdict.INVALID_POST_ONLY, order.postOnly && (!order.canRest() || order.stopPrice != NONE));
    if (order.display != 0) {
      add(
          Verdict.INVALID_DISPLAY,
          !order.canRest() || order.display < 0 || order.display % rules.lot() != 0);
      add(
          Verdict.TOO_MANY_SLICES,
          big(order.open()).compareTo(big(order.display).multiply(big(MAX_SLICES))) > 0);
    }
    boolean expires = order.timeInForce == TimeInForce.DAY || order.timeInForce == TimeInForce.GTD;
    add(Verdict.INVALID_EXPIRY, expires ? order.expireAt <= state.now : order.expireAt != NONE);
  }

  private void toExposure(ReferenceOrder order, @Nullable ReferenceOrder old) {
    BigInteger open = big(order.open());
    Predicate<ReferenceOrder> sameSide = o -> o != old && o.side == order.side;
    Predicate<ReferenceOrder> sameAccount = o -> o.account == order.account;
    long position = state.position(order.account);
    BigInteger exposure =
        big(order.side == Side.BUY ? position : -position)
            .add(big(state.open(sameSide.and(sameAccount))))
            .add(open);
    add(Verdict.OVERFLOW, exceeds(big(state.open(sameSide)).add(open), Long.MAX_VALUE));
    add(Verdict.OVERFLOW, exceeds(exposure, Long.MAX_VALUE));

    var own = state.limits.getOrDefault(order.account, state.defaultLimits);
    int maxOrders = own.orders() != 0 ? own.orders() : state.defaultLimits.orders();
    long maxPosition = own.position() != 0 ? own.position() : state.defaultLimits.position();

    add(Verdict.POSITION_LIMIT, maxPosition != 0 && exceeds(exposure, maxPosition));
    if (old == null) {
      add(
          Verdict.TOO_MANY_OPEN_ORDERS,
          maxOrders != 0 && state.byArrival(sameAccount).size() >= maxOrders);
      add(Verdict.BOOK_FULL, state.live.size() >= rules.maxOrders());
    }
  }

  private static boolean exceeds(BigInteger value, long limit) {
    return value.compareTo(big(limit)) > 0;
  }

  private static BigInteger big(long value) {
    return BigInteger.valueOf(value);
  }
}
