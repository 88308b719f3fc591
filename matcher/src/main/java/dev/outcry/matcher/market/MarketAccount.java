package dev.outcry.matcher.market;

import dev.outcry.log.v1.AccountState;
import dev.outcry.v1.AccountLimits;
import java.nio.charset.StandardCharsets;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** An account as one market knows it. */
final class MarketAccount {
  final InstrumentMarket market;
  final String name;
  final byte[] nameUtf8;

  /** What the book calls it. */
  final int number;

  final PositionTracker holding;
  AccountLimits limits;
  boolean suspended;

  private @Nullable Long2ObjectHashMap<LeasedOrders.Tie> tiesByOrderId;

  MarketAccount(InstrumentMarket market, String name, int number, AccountState saved) {
    this.market = market;
    this.name = name;
    nameUtf8 = name.getBytes(StandardCharsets.UTF_8);
    this.number = number;
    holding = new PositionTracker(saved);
    limits = saved.getLimits();
  }

  void tie(long orderId, LeasedOrders.Tie tie) {
    if (tiesByOrderId == null) {
      tiesByOrderId = new Long2ObjectHashMap<>();
    }
    tiesByOrderId.put(orderId, tie);
  }

  /** Frees an ended order's place in its lease, if it has one. */
  void untie(long orderId) {
    LeasedOrders.Tie tie = tiesByOrderId == null ? null : tiesByOrderId.remove(orderId);
    if (tie != null) {
      tie.release();
    }
  }

  AccountState save() {
    return holding.save().setName(name).setLimits(limits).build();
  }
}
