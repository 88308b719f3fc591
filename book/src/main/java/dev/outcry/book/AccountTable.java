package dev.outcry.book;

import java.util.Arrays;

/** The accounts that a book has seen, indexed by number, and their default limits. */
final class AccountTable {
  /** Stands for every account not seen yet. Never written to. */
  private static final AccountState BLANK = new AccountState(-1);

  int maxOpenOrders;
  long maxPosition;
  private AccountState[] accounts = {};

  static void requireValid(int account) {
    if (account < 0 || account >= OrderBook.MAX_ACCOUNTS) {
      throw new IllegalArgumentException(
          "account " + account + " is not from 0 to " + (OrderBook.MAX_ACCOUNTS - 1));
    }
  }

  /** Returns a number above every account seen. */
  int bound() {
    return accounts.length;
  }

  /** Returns an account for reading. */
  AccountState peek(int account) {
    AccountState found = account >= 0 && account < accounts.length ? accounts[account] : null;
    return found == null ? BLANK : found;
  }

  /** Returns an account for writing, adding it if it is new. */
  AccountState obtain(int account) {
    AccountState found = account < accounts.length ? accounts[account] : null;
    return found == null ? add(account) : found;
  }

  /** Returns whether any limit applies to the account. */
  boolean hasLimits(AccountState account) {
    return (maxOpenOrders | account.maxOpenOrders | maxPosition | account.maxPosition) != 0;
  }

  int maxOpenOrders(AccountState account) {
    int limit = account.maxOpenOrders == 0 ? maxOpenOrders : account.maxOpenOrders;
    return limit == 0 ? Integer.MAX_VALUE : limit;
  }

  long maxPosition(AccountState account) {
    long limit = account.maxPosition == 0 ? maxPosition : account.maxPosition;
    return limit == 0 ? Long.MAX_VALUE : limit;
  }

  private AccountState add(int account) {
    if (account >= accounts.length) {
      accounts = Arrays.copyOf(accounts, Math.max(account + 1, accounts.length * 2));
    }
    accounts[account] = new AccountState(account);
    return accounts[account];
  }
}
