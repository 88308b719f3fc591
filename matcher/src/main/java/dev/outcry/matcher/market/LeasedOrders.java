package dev.outcry.matcher.market;

import dev.outcry.log.v1.LeasedOrder;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import dev.outcry.v1.EndReason;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The live orders that one cancel-on-disconnect lease holds, in order of placing. */
public final class LeasedOrders {
  /** One order's place in the lease. It hashes by identity, since clients choose order ids. */
  final class Tie {
    private final InstrumentMarket market;
    private final int account;
    private final long orderId;

    private Tie(InstrumentMarket market, int account, long orderId) {
      this.market = market;
      this.account = account;
      this.orderId = orderId;
    }

    void release() {
      ties.remove(this);
    }
  }

  private final Set<Tie> ties = new LinkedHashSet<>();

  void add(InstrumentMarket market, MarketAccount account, long orderId) {
    Tie tie = new Tie(market, account.number, orderId);
    ties.add(tie);
    account.tie(orderId, tie);
  }

  public boolean isEmpty() {
    return ties.isEmpty();
  }

  /** Cancels every order, with one step in each market. */
  public void cancel(Markets markets) {
    Map<InstrumentMarket, List<Tie>> byMarket = new LinkedHashMap<>();
    for (Tie tie : ties) {
      byMarket.computeIfAbsent(tie.market, market -> new ArrayList<>()).add(tie);
    }
    byMarket.forEach(
        (market, orders) ->
            markets.cancel(
                market,
                EndReason.END_REASON_DISCONNECTED,
                book -> {
                  orders.forEach(tie -> book.cancel(tie.account, tie.orderId));
                  return orders.size();
                }));
  }

  public void save(SnapshotWriter out) {
    out.number(ties.size());
    for (Tie tie : ties) {
      out.message(
          LeasedOrder.newBuilder()
              .setSymbol(tie.market.symbol())
              .setAccount(tie.account)
              .setOrderId(tie.orderId)
              .build());
    }
  }

  public void restore(SnapshotReader in, Markets markets) {
    in.list(
        () -> {
          LeasedOrder order = in.message(LeasedOrder.parser());
          InstrumentMarket market =
              Objects.requireNonNull(markets.find(order.getSymbol()), "leased symbol");
          add(market, market.accounts().get(order.getAccount()), order.getOrderId());
        });
  }
}
