package dev.outcry.matcher.market;

import dev.outcry.log.v1.AccountState;
import dev.outcry.matcher.market.DisconnectLeases.ActiveLease;
import dev.outcry.v1.AccountLimits;
import java.nio.charset.StandardCharsets;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** An account's state in one market. */
final class MarketAccount {
  final InstrumentMarket market;
  final String name;
  final byte[] nameUtf8;

  /** The account's number in the market's book. */
  final int number;

  final PositionTracker position;
  AccountLimits limits;
  boolean suspended;

  private @Nullable Long2ObjectHashMap<ActiveLease.Entry> leaseEntries;

  MarketAccount(InstrumentMarket market, String name, int number, AccountState saved) {
    this.market = market;
    this.name = name;
    nameUtf8 = name.getBytes(StandardCharsets.UTF_8);
    this.number = number;
    position = new PositionTracker(saved);
    limits = saved.getLimits();
  }

  void joinLease(long orderId, ActiveLease.Entry entry) {
    if (leaseEntries == null) {
      leaseEntries = new Long2ObjectHashMap<>();
    }
    leaseEntries.put(orderId, entry);
  }

  /** Removes an ended order from its lease, if it has one. */
  void leaveLease(long orderId) {
    ActiveLease.Entry entry = leaseEntries == null ? null : leaseEntries.remove(orderId);
    if (entry != null) {
      entry.release();
    }
  }

  AccountState save() {
    return position.save().setName(name).setLimits(limits).build();
  }
}
