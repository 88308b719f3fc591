package dev.outcry.matcher.partition;

import dev.outcry.log.StreamId;
import dev.outcry.log.v1.Lease;
import dev.outcry.log.v1.LeaseState;
import dev.outcry.matcher.market.LeasedOrders;
import dev.outcry.matcher.market.Markets;
import dev.outcry.matcher.market.TimerQueue;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import java.util.Comparator;
import java.util.Map;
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
final class DisconnectLeases {
  private static final long MAX_LEASE_MS = TimeUnit.MINUTES.toMillis(10);

  private static final class ActiveLease {
    final StreamId stream;
    final LeasedOrders orders = new LeasedOrders();
    long connection;
    long expireAtNs;

    ActiveLease(StreamId stream) {
      this.stream = stream;
    }
  }

  private final Markets markets;
  private final Map<StreamId, ActiveLease> byStream = new TreeMap<>();
  private final TimerQueue<ActiveLease> expiries =
      new TimerQueue<>(Comparator.comparing(active -> active.stream));

  DisconnectLeases(Markets markets) {
    this.markets = markets;
  }

  /** Returns the holder for a stream's new orders. Call {@link #renew} once they are placed. */
  LeasedOrders ordersOf(StreamId stream) {
    return byStream.computeIfAbsent(stream, ActiveLease::new).orders;
  }

  void renew(StreamId stream, long connection, int leaseMs) {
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

  void run(Lease lease) {
    StreamId stream = StreamId.of(lease.getStream());
    ActiveLease active = byStream.get(stream);
    if (lease.getLeaseMs() != 0) {
      renew(stream, lease.getConnection(), lease.getLeaseMs());
    } else if (active != null && active.connection == lease.getConnection()) {
      end(active);
    }
  }

  long dueNs() {
    return expiries.nextNs();
  }

  /** Ends the lease that is due first. */
  void endFirst() {
    end(expiries.first());
  }

  private void extend(ActiveLease active, long connection, long expireAtNs) {
    // A gateway goes on renewing until it notices that its client has moved to another.
    active.connection = Math.max(active.connection, connection);
    active.expireAtNs = expireAtNs;
    expiries.set(active, expireAtNs);
  }

  private void end(ActiveLease active) {
    byStream.remove(active.stream);
    expiries.set(active, TimerQueue.NEVER);
    active.orders.cancel(markets);
  }

  int size() {
    return byStream.size();
  }

  void save(SnapshotWriter out) {
    out.number(byStream.size());
    for (ActiveLease active : byStream.values()) {
      out.message(
          LeaseState.newBuilder()
              .setStream(active.stream.toKey())
              .setConnection(active.connection)
              .setExpireAtNs(active.expireAtNs)
              .build());
      active.orders.save(out);
    }
  }

  void restore(SnapshotReader in) {
    in.list(
        () -> {
          LeaseState saved = in.message(LeaseState.parser());
          ActiveLease active =
              byStream.computeIfAbsent(StreamId.of(saved.getStream()), ActiveLease::new);
          extend(active, saved.getConnection(), saved.getExpireAtNs());
          active.orders.restore(in, markets);
        });
  }
}
