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
 * Cancel-on-disconnect leases. One that holds no order has nothing to protect, so it is dropped
 * when it is next used or due, and the stream's next order starts another.
 */
final class DisconnectLeases {
  private static final long MAX_LEASE_MS = TimeUnit.MINUTES.toMillis(10);

  private static final class Held {
    final StreamId stream;
    final LeasedOrders orders = new LeasedOrders();
    long connection;
    long expireAtNs;

    Held(StreamId stream) {
      this.stream = stream;
    }
  }

  private final Markets markets;
  private final Map<StreamId, Held> byStream = new TreeMap<>();
  private final TimerQueue<Held> ends = new TimerQueue<>(Comparator.comparing(held -> held.stream));

  DisconnectLeases(Markets markets) {
    this.markets = markets;
  }

  /** Returns the holder for a stream's new orders. Call {@link #renew} once they are placed. */
  LeasedOrders ordersOf(StreamId stream) {
    return byStream.computeIfAbsent(stream, Held::new).orders;
  }

  void renew(StreamId stream, long connection, int leaseMs) {
    Held held = byStream.get(stream);
    if (held == null) {
      return;
    }
    if (held.orders.isEmpty()) {
      end(held);
    } else {
      long ms = Math.min(Integer.toUnsignedLong(leaseMs), MAX_LEASE_MS);
      hold(held, connection, markets.timeNs() + TimeUnit.MILLISECONDS.toNanos(ms));
    }
  }

  void run(Lease lease) {
    StreamId stream = StreamId.of(lease.getStream());
    Held held = byStream.get(stream);
    if (lease.getLeaseMs() != 0) {
      renew(stream, lease.getConnection(), lease.getLeaseMs());
    } else if (held != null && held.connection == lease.getConnection()) {
      end(held);
    }
  }

  long dueNs() {
    return ends.nextNs();
  }

  /** Ends the lease that is due first. */
  void endFirst() {
    end(ends.first());
  }

  private void hold(Held held, long connection, long expireAtNs) {
    // A gateway goes on renewing until it notices that its client has moved to another.
    held.connection = Math.max(held.connection, connection);
    held.expireAtNs = expireAtNs;
    ends.set(held, expireAtNs);
  }

  private void end(Held held) {
    byStream.remove(held.stream);
    ends.set(held, TimerQueue.NEVER);
    held.orders.cancel(markets);
  }

  int size() {
    return byStream.size();
  }

  void save(SnapshotWriter out) {
    out.number(byStream.size());
    for (Held held : byStream.values()) {
      out.message(
          LeaseState.newBuilder()
              .setStream(held.stream.toKey())
              .setConnection(held.connection)
              .setExpireAtNs(held.expireAtNs)
              .build());
      held.orders.save(out);
    }
  }

  void restore(SnapshotReader in) {
    in.list(
        () -> {
          LeaseState saved = in.message(LeaseState.parser());
          Held held = byStream.computeIfAbsent(StreamId.of(saved.getStream()), Held::new);
          hold(held, saved.getConnection(), saved.getExpireAtNs());
          held.orders.restore(in, markets);
        });
  }
}
