package dev.outcry.matcher.market;

import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Lease;
import dev.outcry.log.v1.LeaseState;
import dev.outcry.log.v1.LeasedOrder;
import dev.outcry.matcher.market.DisconnectLeases.ActiveLease.Entry;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import dev.outcry.v1.EndReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * Cancel-on-disconnect leases.
 *
 * <p>A stream's orders are cancelled when its gateway ends the lease, or fails to renew it in time.
 * Leases are kept here and expire by the log's clock, so they work even if the gateway dies, and
 * every replica cancels at the same point. Only the newest connection can end a lease, or an old
 * gateway could cancel the orders of a client that has resumed elsewhere. A lease with no orders is
 * dropped, and the stream's next order starts another.
 */
public final class DisconnectLeases {
  private static final long MAX_LEASE_MS = TimeUnit.MINUTES.toMillis(10);

  /** One stream's lease, and the live orders that it holds, in order of placing. */
  public static final class ActiveLease {
    private final StreamId stream;
    private final Set<Entry> orders = new LinkedHashSet<>();
    private long connection;
    private long expireAtNs;

    private ActiveLease(StreamId stream) {
      this.stream = stream;
    }

    void add(MarketAccount account, long orderId) {
      Entry entry = new Entry(account, orderId);
      orders.add(entry);
      account.joinLease(orderId, entry);
    }

    /** One order in the lease. It hashes by identity, since clients could pick ids that collide. */
    final class Entry {
      private final MarketAccount account;
      private final long orderId;

      private Entry(MarketAccount account, long orderId) {
        this.account = account;
        this.orderId = orderId;
      }

      void release() {
        orders.remove(this);
      }
    }
  }

  private final Markets markets;
  private final Map<StreamId, ActiveLease> byStream = new TreeMap<>();
  private final TimerQueue<ActiveLease> expiries =
      new TimerQueue<>(Comparator.comparing(active -> active.stream));

  public DisconnectLeases(Markets markets) {
    this.markets = markets;
  }

  /** Returns the lease for a stream's new orders. Call {@link #renew} once they are placed. */
  public ActiveLease of(StreamId stream) {
    return byStream.computeIfAbsent(stream, ActiveLease::new);
  }

  public void renew(StreamId stream, long connection, int leaseMs) {
    ActiveLease active = byStream.get(stream);
    if (active == null) {
      return;
    }
    if (active.orders.isEmpty()) {
      end(active);
    } else {
      long ms = Math.min(Integer.toUnsignedLong(leaseMs), MAX_LEASE_MS);
      extend(active, connection, markets.timeNs() + TimeUnit.MILLISECONDS.toNanos(ms));
    }
  }

  public void run(Lease lease) {
    StreamId stream = StreamId.of(lease.getStream());
    ActiveLease active = byStream.get(stream);
    if (lease.getLeaseMs() != 0) {
      renew(stream, lease.getConnection(), lease.getLeaseMs());
    } else if (active != null && active.connection == lease.getConnection()) {
      end(active);
    }
  }

  public long dueNs() {
    return expiries.nextNs();
  }

  /** Ends the lease that is due first. */
  public void endFirst() {
    end(expiries.first());
  }

  private void extend(ActiveLease active, long connection, long expireAtNs) {
    // A gateway goes on renewing until it notices that its client has moved to another.
    active.connection = Math.max(active.connection, connection);
    active.expireAtNs = expireAtNs;
    expiries.set(active, expireAtNs);
  }

  /** Cancels every order of a lease, with one step in each market. */
  private void end(ActiveLease active) {
    byStream.remove(active.stream);
    expiries.set(active, TimerQueue.NEVER);
    Map<InstrumentMarket, List<Entry>> byMarket = new LinkedHashMap<>();
    for (Entry entry : active.orders) {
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

  public int size() {
    return byStream.size();
  }

  public void save(SnapshotWriter out) {
    out.number(byStream.size());
    for (ActiveLease active : byStream.values()) {
      out.message(
          LeaseState.newBuilder()
              .setStream(active.stream.toKey())
              .setConnection(active.connection)
              .setExpireAtNs(active.expireAtNs)
              .build());
      out.number(active.orders.size());
      for (Entry entry : active.orders) {
        out.message(
            LeasedOrder.newBuilder()
                .setSymbol(entry.account.market.symbol)
                .setAccount(entry.account.number)
                .setOrderId(entry.orderId)
                .build());
      }
    }
  }

  public void restore(SnapshotReader in) {
    in.list(
        LeaseState.parser(),
        saved -> {
          ActiveLease active = of(StreamId.of(saved.getStream()));
          extend(active, saved.getConnection(), saved.getExpireAtNs());
          in.list(LeasedOrder.parser(), order -> active.add(ownerOf(order), order.getOrderId()));
        });
  }

  private MarketAccount ownerOf(LeasedOrder order) {
    InstrumentMarket market = markets.find(order.getSymbol());
    return Objects.requireNonNull(market, "leased symbol").accounts.get(order.getAccount());
  }
}
