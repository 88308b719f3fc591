package dev.outcry.matcher.market;

import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Lease;
import dev.outcry.log.v1.LeaseState;
import dev.outcry.log.v1.LeasedOrder;
import dev.outcry.matcher.market.DisconnectLeases.ActiveLease.Entry;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.v1.EndReason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

  /**
   * One stream's lease, and the live orders that it holds, in order of placing.
   *
   * <p>An ended order's entry is only marked, and the list is replaced once half of it is marked.
   * So a snapshot can keep the list without copying it, and tell by the marks what was live.
   */
  public static final class ActiveLease {
    private static final int NOT_RELEASED = Integer.MAX_VALUE;

    private final StreamId stream;
    private List<Entry> entries = new ArrayList<>();
    private int orders;
    private int snapshots;
    private long connection;
    private long expireAtNs;

    private ActiveLease(StreamId stream) {
      this.stream = stream;
    }

    void add(MarketAccount account, long orderId) {
      Entry entry = new Entry(account, orderId);
      entries.add(entry);
      orders++;
      account.joinLease(orderId, entry);
    }

    private Stream<Entry> live() {
      return entries.stream().filter(entry -> entry.snapshotsAtRelease == NOT_RELEASED);
    }

    private FrozenState freeze() {
      LeaseState head =
          LeaseState.newBuilder()
              .setStream(stream.toKey())
              .setConnection(connection)
              .setExpireAtNs(expireAtNs)
              .build();
      int snapshot = ++snapshots;
      List<Entry> kept = entries;
      return FrozenState.inTurn(
          FrozenState.of(head),
          FrozenState.number(orders),
          FrozenState.inTurn(kept.size(), index -> kept.get(index).asOf(snapshot)));
    }

    /** One order in the lease. */
    final class Entry {
      private final MarketAccount account;
      private final long orderId;
      private int snapshotsAtRelease = NOT_RELEASED;

      private Entry(MarketAccount account, long orderId) {
        this.account = account;
        this.orderId = orderId;
      }

      void release() {
        snapshotsAtRelease = snapshots;
        if (--orders < entries.size() / 2) {
          entries = live().collect(Collectors.toCollection(ArrayList::new));
        }
      }

      private FrozenState asOf(int snapshot) {
        return snapshotsAtRelease < snapshot
            ? out -> true
            : FrozenState.of(
                LeasedOrder.newBuilder()
                    .setSymbol(account.market.symbol)
                    .setAccount(account.number)
                    .setOrderId(orderId)
                    .build());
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
    if (active.orders == 0) {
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
    active
        .live()
        .forEach(
            entry ->
                byMarket
                    .computeIfAbsent(entry.account.market, market -> new ArrayList<>())
                    .add(entry));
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

  public FrozenState freeze() {
    return FrozenState.each(byStream.values(), ActiveLease::freeze);
  }

  public void restore(SnapshotReader in) {
    in.list(
        LeaseState.parser(),
        saved -> {
          ActiveLease active = of(StreamId.of(saved.getStream()));
          extend(active, saved.getConnection(), saved.getExpireAtNs());
          in.list(
              LeasedOrder.parser(),
              order -> {
                MarketAccount owner = ownerOf(order);
                active.add(owner, order.getOrderId());
                markets.memory().count(owner.market);
              });
        });
  }

  private MarketAccount ownerOf(LeasedOrder order) {
    InstrumentMarket market = markets.find(order.getSymbol());
    return Objects.requireNonNull(market, "leased symbol").accounts.get(order.getAccount());
  }
}
