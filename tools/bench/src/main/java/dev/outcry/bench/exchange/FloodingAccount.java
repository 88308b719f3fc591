package dev.outcry.bench.exchange;

import dev.outcry.v1.Instrument;
import dev.outcry.v1.Place;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.util.List;

/**
 * One account that sends IOC orders to each symbol and side in turn. They need money, but reach no
 * quote, so the books are the same whether they are accepted or refused.
 */
final class FloodingAccount extends StreamRoundTrip {
  private static final int TICKS_AWAY = 2 * QuotingAccounts.LEVELS;
  private static final int QUANTITY = 10;

  private final List<Instrument> instruments;
  private final String account;

  FloodingAccount(Servers servers, List<Instrument> instruments, String account) {
    super(servers);
    this.instruments = instruments;
    this.account = account;
  }

  void deposit() {
    MarketSetup.deposit(
        client, List.of(account), instruments, QuotingAccounts.CASH, QuotingAccounts.SHARES);
  }

  @Override
  Request next(long tag) {
    boolean buy = sent() / instruments.size() % 2 == 0;
    return Request.newBuilder()
        .setSymbol(instruments.get((int) (sent() % instruments.size())).getSymbol())
        .setAccount(account)
        .setTag(tag)
        .setPlace(
            Place.newBuilder()
                .setOrderId(sent())
                .setSide(buy ? Side.SIDE_BUY : Side.SIDE_SELL)
                .setPrice(QuotingAccounts.price(buy, TICKS_AWAY))
                .setQuantity(QUANTITY)
                .setTimeInForce(TimeInForce.TIME_IN_FORCE_IOC))
        .build();
  }
}
