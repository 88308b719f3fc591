package dev.outcry.matcher.market;

import dev.outcry.log.v1.SuspendedAccount;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import dev.outcry.wire.Names;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What a partition knows of accounts across its markets: where they trade, and who may not. */
final class AccountRegistry {
  private static final int MAX_SUSPENDED = 100_000;

  /** An account in one of the markets that it has used. */
  record Seat(InstrumentMarket market, MarketAccount account) {}

  private final Map<String, NavigableMap<String, Seat>> seats = new HashMap<>();
  private final Set<String> suspended = new TreeSet<>();

  static void checkName(String account) throws CommandFailure {
    if (!Names.isAccount(account)) {
      throw CommandFailure.invalid(Names.ACCOUNT_RULE);
    }
  }

  void register(InstrumentMarket market, MarketAccount account) {
    account.suspended = isSuspended(account.name);
    seats
        .computeIfAbsent(account.name, name -> new TreeMap<>())
        .put(market.symbol(), new Seat(market, account));
  }

  /** Returns an account's seats by symbol. */
  NavigableMap<String, Seat> seatsOf(String account) {
    return seats.getOrDefault(account, Collections.emptyNavigableMap());
  }

  boolean isSuspended(String account) {
    return suspended.contains(account);
  }

  int suspendedCount() {
    return suspended.size();
  }

  void setSuspended(String account, boolean suspend) throws CommandFailure {
    if (!suspend) {
      suspended.remove(account);
    } else if (suspended.size() < MAX_SUSPENDED || isSuspended(account)) {
      suspended.add(account);
    } else {
      throw CommandFailure.exhausted("at most " + MAX_SUSPENDED + " accounts can be suspended");
    }
    seatsOf(account).values().forEach(seat -> seat.account().suspended = suspend);
  }

  void save(SnapshotWriter out) {
    out.number(suspended.size());
    suspended.forEach(name -> out.message(SuspendedAccount.newBuilder().setName(name).build()));
  }

  void restore(SnapshotReader in) {
    in.list(() -> suspended.add(in.message(SuspendedAccount.parser()).getName()));
  }
}
