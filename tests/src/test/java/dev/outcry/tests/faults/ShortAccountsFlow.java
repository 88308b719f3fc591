package dev.outcry.tests.faults;

import com.google.common.collect.ImmutableList;
import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.client.OutcryClient;
import dev.outcry.tests.cluster.RandomFlow;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The requests of accounts that are short of money, many of which wait for a move. Each symbol has
 * at most one unanswered. At a fixed rate they would fall ever further behind on a slow machine.
 */
final class ShortAccountsFlow {
  static final ImmutableList<String> ACCOUNTS = ImmutableList.of("di", "ed", "flo");

  private final List<Market> markets;
  private final List<RandomFlow> flows = new ArrayList<>();
  private final Account[] accounts;
  private final Random random;
  private final Set<String> busySymbols = ConcurrentHashMap.newKeySet();

  ShortAccountsFlow(OutcryClient client, List<Market> funded, long seed) {
    markets = funded;
    accounts = ACCOUNTS.stream().map(client::account).toArray(Account[]::new);
    random = new Random(seed);
    funded.forEach(market -> flows.add(new RandomFlow(market, random.nextLong())));
  }

  /** Returns a request in a random symbol, unless that has one unanswered. */
  Optional<Request> next() {
    if (markets.isEmpty()) {
      return Optional.empty();
    }
    int index = random.nextInt(markets.size());
    Market market = markets.get(index);
    if (!busySymbols.add(market.symbol())) {
      return Optional.empty();
    }
    // Without mass cancels, forgotten orders would soon hold all the money for ever.
    String account = ACCOUNTS.get(random.nextInt(ACCOUNTS.size()));
    return Optional.of(
        random.nextInt(4) == 0
            ? market.cancelAll(Side.SIDE_UNSPECIFIED).toRequest(account)
            : flows.get(index).next(accounts));
  }

  /** Takes note of any request's outcome, on any thread. */
  void answered(Request request) {
    if (ACCOUNTS.contains(request.getAccount())) {
      busySymbols.remove(request.getSymbol());
    }
  }
}
