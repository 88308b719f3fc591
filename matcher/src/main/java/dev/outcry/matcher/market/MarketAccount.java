package dev.outcry.matcher.market;

import dev.outcry.log.v1.AccountState;
import dev.outcry.matcher.ledger.LocalBalance;
import dev.outcry.matcher.market.DisconnectLeases.ActiveLease;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.FeeRates;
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

  /** The tier of the account's own rates in a funded market. */
  int feeTier = FeeSchedule.NOT_SET;

  // Its balances, once a funded market has found them.
  @Nullable LocalBalance baseBalance;
  @Nullable LocalBalance quoteBalance;

  private @Nullable Long2ObjectHashMap<ActiveLease.Entry> leaseEntries;

  MarketAccount(InstrumentMarket market, String name, int number, AccountState saved) {
    this.market = market;
    this.name = name;
    nameUtf8 = name.getBytes(StandardCharsets.UTF_8);
    this.number = number;
    position = new PositionTracker(saved);
    limits = saved.getLimits();
    if (saved.hasFeeRates() && market.settlement != null) {
      feeTier = market.settlement.fees.adopt(saved.getFeeRates());
    }
  }

  void joinLease(long orderId, ActiveLease.Entry entry) {
    if (leaseEntries == null) {
      leaseEntries = new Long2ObjectHashMap<>();
    }
    leaseEntries.put(orderId, entry);
    market.leasedOrders++;
  }

  /** Removes an ended order from its lease, if it has one. */
  void leaveLease(long orderId) {
    if (leaseEntries == null) {
      return;
    }
    ActiveLease.Entry entry = leaseEntries.remove(orderId);
    if (entry != null) {
      entry.release();
      market.leasedOrders--;
      // The map never shrinks by itself, and the budget no longer counts these orders.
      if (leaseEntries.size() + 4 < leaseEntries.capacity() / 8) {
        leaseEntries.compact();
      }
    }
  }

  /** Returns the account's own rates, or null if it pays the instrument's. */
  @Nullable FeeRates feeRates() {
    return market.settlement == null || feeTier == FeeSchedule.NOT_SET
        ? null
        : market.settlement.fees.tiers.get(feeTier);
  }

  AccountState save() {
    AccountState.Builder saved = position.save().setName(name).setLimits(limits);
    FeeRates rates = feeRates();
    return (rates == null ? saved : saved.setFeeRates(rates)).build();
  }
}
