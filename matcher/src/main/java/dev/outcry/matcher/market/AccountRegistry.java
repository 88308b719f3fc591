package dev.outcry.matcher.market;

import dev.outcry.log.v1.SuspendedAccount;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.wire.Names;
import io.grpc.Status.Code;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** A partition's index of accounts: the markets that each has used, and which are suspended. */
final class AccountRegistry {
  private static final int MAX_SUSPENDED = 100_000;

  private final Map<String, NavigableMap<String, MarketAccount>> byName = new HashMap<>();
  private final Set<String> suspended = new TreeSet<>();

  static void checkName(String account) throws CommandFailure {
    if (!Names.isAccount(account)) {
      throw new CommandFailure(Code.INVALID_ARGUMENT, Names.ACCOUNT_RULE);
    }
  }

  void register(MarketAccount account) {
    account.suspended = isSuspended(account.name);
    byName
        .computeIfAbsent(account.name, name -> new TreeMap<>())
        .put(account.market.symbol, account);
  }

  /** Returns an account's state in each market that it has used, by symbol. */
  NavigableMap<String, MarketAccount> inEachMarket(String account) {
    return byName.getOrDefault(account, Collections.emptyNavigableMap());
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
      throw new CommandFailure(
          Code.RESOURCE_EXHAUSTED, "at most " + MAX_SUSPENDED + " accounts can be suspended");
    }
    inEachMarket(account).values().forEach(inMarket -> inMarket.suspended = suspend);
  }

  FrozenState freeze() {
    return FrozenState.copyOf(
        suspended, name -> SuspendedAccount.newBuilder().setName(name).build());
  }

  void restore(SnapshotReader in) {
    in.list(SuspendedAccount.parser(), saved -> suspended.add(saved.getName()));
  }
}
