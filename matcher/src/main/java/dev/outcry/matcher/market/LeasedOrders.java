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
  /** One order in the lease. It hashes by identity, since clients could pick ids that collide. */
  final class Entry {
    private final MarketAccount account;
    private final long orderId;

    private Entry(MarketAccount account, long orderId) {
      this.account = account;
      this.orderId = orderId;
    }

    void release() {
      entries.remove(this);
    }
  }

  private final Set<Entry> entries = new LinkedHashSet<>();

  void add(MarketAccount account, long orderId) {
    Entry entry = new Entry(account, orderId);
    entries.add(entry);
    account.joinLease(orderId, entry);
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Cancels every order, with one step in each market. */
  public void cancel(Markets markets) {
    Map<InstrumentMarket, List<Entry>> byMarket = new LinkedHashMap<>();
    for (Entry entry : entries) {
      byMarket.computeIfAbsent(entry.account.market, market -> new ArrayList<>()).add(entry);
    }
    byMarket.forEach(
        (market, orders) ->
            markets.cancel(
                market,
                EndReason.END_REASON_DISCONNECTED,
                book -> {
                  orders.forEach(entry -> book.cancel(entry.account.number, entry.orderId));
                  return orders.size();
                }));
  }

  public void save(SnapshotWriter out) {
    out.number(entries.size());
    for (Entry entry : entries) {
      out.message(
          LeasedOrder.newBuilder()
              .setSymbol(entry.account.market.symbol)
              .setAccount(entry.account.number)
              .setOrderId(entry.orderId)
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
