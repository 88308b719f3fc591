package dev.outcry.matcher.market;

import dev.outcry.book.OrderBook;
import dev.outcry.log.v1.AccountState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One market's accounts, by name and by the dense number that its book uses. */
final class MarketAccounts {
  private final InstrumentMarket market;
  private final Map<String, MarketAccount> byName = new HashMap<>();
  private final List<MarketAccount> byNumber = new ArrayList<>();

  MarketAccounts(InstrumentMarket market) {
    this.market = market;
  }

  @Nullable MarketAccount find(String name) {
    return byName.get(name);
  }

  MarketAccount get(int number) {
    return byNumber.get(number);
  }

  int size() {
    return byNumber.size();
  }

  boolean isFull() {
    return size() >= OrderBook.MAX_ACCOUNTS;
  }

  MarketAccount add(String name) {
    return add(name, AccountState.getDefaultInstance());
  }

  private MarketAccount add(String name, AccountState saved) {
    MarketAccount account = new MarketAccount(market, name, size(), saved);
    byName.put(name, account);
    byNumber.add(account);
    return account;
  }

  /** Undoes the last {@link #add}, for an account whose first order was rejected. */
  void removeLast() {
    byName.remove(byNumber.remove(size() - 1).name);
  }

  void save(SnapshotWriter out) {
    out.number(size());
    byNumber.forEach(account -> out.message(account.save()));
  }

  void restore(SnapshotReader in) {
    in.list(
        () -> {
          AccountState saved = in.message(AccountState.parser());
          add(saved.getName(), saved);
        });
  }
}
