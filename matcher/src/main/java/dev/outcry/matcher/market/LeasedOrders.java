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
    private final MarketAccount account;
    private final long orderId;

    private Tie(MarketAccount account, long orderId) {
      this.account = account;
      this.orderId = orderId;
    }

    void release() {
      ties.remove(this);
    }
  }

  private final Set<Tie> ties = new LinkedHashSet<>();

  void add(MarketAccount account, long orderId) {
    Tie tie = new Tie(account, orderId);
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
      byMarket.computeIfAbsent(tie.account.market, market -> new ArrayList<>()).add(tie);
    }
    byMarket.forEach(
        (market, orders) ->
            markets.cancel(
                market,
                EndReason.END_REASON_DISCONNECTED,
                book -> {
                  orders.forEach(tie -> book.cancel(tie.account.number, tie.orderId));
                  return orders.size();
                }));
  }

  public void save(SnapshotWriter out) {
    out.number(ties.size());
    for (Tie tie : ties) {
      out.message(
          LeasedOrder.newBuilder()
              .setSymbol(tie.account.market.symbol)
              .setAccount(tie.account.number)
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
          add(market.accounts.get(order.getAccount()), order.getOrderId());
        });
  }
}
