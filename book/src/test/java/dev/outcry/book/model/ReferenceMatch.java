package dev.outcry.book.model;

import dev.outcry.book.Aggressor;
import dev.outcry.book.Allocation;
import dev.outcry.book.EndReason;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import java.math.BigInteger;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.LongStream;

/** One incoming order's way through the reference book in continuous trading. */
final class ReferenceMatch {
  private final ReferenceState state;
  private final ReferenceOrder incoming;
  private final long bandReference;

  ReferenceMatch(ReferenceState state, ReferenceOrder incoming) {
    this.state = state;
    this.incoming = incoming;
    this.bandReference = state.reference();
  }

  void run() {
    trade();
    if (incoming.done()) {
      return;
    }
    if (incoming.canRest()) {
      state.join(incoming);
    } else {
      state.end(incoming, EndReason.UNFILLED);
    }
  }

  void trade() {
    if (incoming.timeInForce != TimeInForce.FOK || wouldFill()) {
      sweep();
    }
  }

  /** "The test is what would really happen", so it happens, on a copy. */
  private boolean wouldFill() {
    ReferenceState copy = state.scratchCopy();
    ReferenceOrder trial = copy.find(incoming.account, incoming.id);
    new ReferenceMatch(copy, trial).sweep();
    boolean fills = trial.filled == incoming.quantity;
    state.note(Feature.FOK_KILLED_BY_OWN_ORDER, !fills && trial.done());
    state.note(
        Feature.FOK_MET_RESERVE_AND_OWN_ORDER,
        copy.reached.contains(Feature.ICEBERG_REFILLED)
            && !Collections.disjoint(
                copy.reached, EnumSet.range(Feature.CANCEL_INCOMING, Feature.DECREMENT)));
    if (fills) {
      state.reached.add(Feature.FOK_FILLED);
      state.note(Feature.FOK_FILLED_FROM_RESERVE, copy.reached.contains(Feature.ICEBERG_REFILLED));
      state.note(Feature.FOK_FILLED_PAST_OWN_ORDER, copy.reached.contains(Feature.CANCEL_RESTING));
      state.note(Feature.FOK_SHARED_PRO_RATA, copy.reached.contains(Feature.PRO_RATA_REMAINDER));
    }
    return fills;
  }

  void sweep() {
    while (!incoming.done()) {
      List<ReferenceOrder> queue = state.queue(incoming.otherSide());
      if (queue.isEmpty() || !reaches(queue.get(0).price)) {
        return;
      }
      List<ReferenceOrder> level = state.level(incoming.otherSide(), queue.get(0).price);
      boolean proRata = state.rules.allocation() == Allocation.PRO_RATA;
      if (proRata && incoming.open() < ReferenceState.shownIn(level)) {
        share(level);
      } else {
        takeInTurn(level);
      }
    }
  }

  private boolean reaches(long price) {
    int beyond = incoming.side == Side.BUY ? 1 : -1;
    boolean stopped = incoming.market && state.pastBand(price, bandReference) == beyond;
    state.note(Feature.MARKET_STOPPED_AT_BAND, stopped);
    return !stopped && incoming.acceptsPrice(price);
  }

  /** One pass over a level. Slices shown meanwhile are behind it, and meet the next pass. */
  private void takeInTurn(List<ReferenceOrder> level) {
    for (ReferenceOrder resting : level) {
      if (incoming.done()) {
        return;
      }
      if (prevents(resting)) {
        prevent(resting);
      } else {
        trade(resting, Math.min(incoming.open(), resting.shown));
      }
    }
  }

  private void share(List<ReferenceOrder> level) {
    List<ReferenceOrder> own = level.stream().filter(this::prevents).toList();
    if (!own.isEmpty()) {
      state.reached.add(Feature.PRO_RATA_OWN_ORDER);
      takeInTurn(own);
      return;
    }
    BigInteger wanted = BigInteger.valueOf(incoming.open());
    BigInteger shown = BigInteger.valueOf(ReferenceState.shownIn(level));
    long[] shares =
        level.stream()
            .mapToLong(
                o -> wanted.multiply(BigInteger.valueOf(o.shown)).divide(shown).longValueExact())
            .map(share -> share - share % state.rules.lot())
            .toArray();
    long remainder = incoming.open() - LongStream.of(shares).sum();
    state.note(Feature.PRO_RATA_REMAINDER, remainder > 0);
    state.note(
        Feature.PRO_RATA_ICEBERG,
        level.size() > 1 && level.stream().anyMatch(o -> o.open() > o.shown));
    for (int i = 0; i < shares.length; i++) {
      long extra = Math.min(remainder, level.get(i).shown - shares[i]);
      remainder -= extra;
      if (shares[i] + extra > 0) {
        trade(level.get(i), shares[i] + extra);
      }
    }
  }

  private boolean prevents(ReferenceOrder resting) {
    return resting.account == incoming.account && incoming.prevention != SelfTradePrevention.NONE;
  }

  private void prevent(ReferenceOrder resting) {
    state.reached.add(Feature.valueOf(incoming.prevention.name()));
    switch (incoming.prevention) {
      case CANCEL_INCOMING -> state.end(incoming, EndReason.SELF_TRADE);
      case CANCEL_RESTING -> state.end(resting, EndReason.SELF_TRADE);
      case CANCEL_BOTH -> {
        state.end(resting, EndReason.SELF_TRADE);
        state.end(incoming, EndReason.SELF_TRADE);
      }
      case DECREMENT -> {
        state.note(Feature.ICEBERG_DECREMENTED, resting.open() > resting.shown);
        long smaller = Math.min(incoming.open(), resting.open());
        state.lower(resting, smaller, EndReason.SELF_TRADE);
        state.lower(incoming, smaller, EndReason.SELF_TRADE);
      }
      case NONE -> throw new AssertionError();
    }
  }

  private void trade(ReferenceOrder resting, long quantity) {
    boolean buying = incoming.side == Side.BUY;
    ReferenceOrder buy = buying ? incoming : resting;
    ReferenceOrder sell = buying ? resting : incoming;
    state.fill(buy, sell, resting.price, quantity);
    long before = resting.shown;
    resting.shown -= quantity;
    state.listener.traded(
        buy, sell, resting.price, quantity, buying ? Aggressor.BUY : Aggressor.SELL);
    state.publish(resting, before);
    if (resting.open() == 0) {
      state.end(resting, EndReason.FILLED);
    } else if (resting.shown == 0) {
      state.reached.add(Feature.ICEBERG_REFILLED);
      state.join(resting);
    }
    if (incoming.open() == 0) {
      state.end(incoming, EndReason.FILLED);
    }
  }
}
