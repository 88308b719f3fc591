package dev.outcry.tests.faults;

import dev.outcry.client.Account;
import dev.outcry.client.Market;
import dev.outcry.tests.cluster.RandomFlow;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.math.BigDecimal;

/** One symbol's seeded requests. Its book stays small however long they go on. */
final class SymbolFlow {
  /** Random orders at the outer prices seldom trade, and would pile up. */
  private static final int REQUESTS_PER_MASS_CANCEL = 1000;

  private static final long FIRST_QUOTE_ID = 1_000_000_000;
  private static final int QUOTES_KEPT = 20;

  private final Market market;
  private final Account[] accounts;
  private final RandomFlow random;
  private int randomRequests;
  private long quoteRequests;

  SymbolFlow(Market market, Account[] accounts, long seed) {
    this.market = market;
    this.accounts = accounts;
    random = new RandomFlow(market, seed);
  }

  /** Returns a request of any kind. These make a trade for every two or three. */
  Request nextRandom() {
    if (++randomRequests % REQUESTS_PER_MASS_CANCEL != 0) {
      return random.next(accounts);
    }
    String account = account(randomRequests / REQUESTS_PER_MASS_CANCEL);
    return market.cancelAll(Side.SIDE_UNSPECIFIED).toRequest(account);
  }

  /** Returns in turn an order beyond the random ones' prices, and an earlier one's cancel. */
  Request nextQuote() {
    long id = FIRST_QUOTE_ID + quoteRequests / 2;
    if (quoteRequests++ % 2 == 1) {
      return market.cancel(id - QUOTES_KEPT).toRequest(account(id - QUOTES_KEPT));
    }
    boolean buys = id % 2 == 0;
    return market
        .order(buys ? Side.SIDE_BUY : Side.SIDE_SELL, BigDecimal.ONE)
        .limit(BigDecimal.valueOf((buys ? 80 : 110) + id % 9))
        .id(id)
        .toRequest(account(id));
  }

  private String account(long number) {
    return accounts[(int) (number % accounts.length)].name();
  }
}
