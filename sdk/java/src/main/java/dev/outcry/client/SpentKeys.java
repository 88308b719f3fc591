package dev.outcry.client;

import dev.outcry.v1.Request;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** Keys that are no longer needed. Later requests carry them, so the exchange can drop them. */
final class SpentKeys {
  /** Keys beyond this many are left to expire at the exchange. */
  private static final int MAX_KEYS = 1024;

  private static final int KEYS_PER_REQUEST = 4;

  private record Spent(String symbol, String account, String key) {}

  private final Deque<Spent> newestFirst = new ArrayDeque<>();

  synchronized void add(Request request, String key) {
    newestFirst.push(new Spent(request.getSymbol(), request.getAccount(), key));
    if (newestFirst.size() > MAX_KEYS) {
      newestFirst.removeLast();
    }
  }

  /** Takes some of those with the request's symbol and account. */
  synchronized List<String> takeFor(Request request) {
    List<String> keys = new ArrayList<>();
    for (Iterator<Spent> all = newestFirst.iterator();
        all.hasNext() && keys.size() < KEYS_PER_REQUEST; ) {
      Spent spent = all.next();
      if (spent.symbol.equals(request.getSymbol()) && spent.account.equals(request.getAccount())) {
        keys.add(spent.key);
        all.remove();
      }
    }
    return keys;
  }
}
