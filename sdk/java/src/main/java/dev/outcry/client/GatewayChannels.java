package dev.outcry.client;

import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.ConnectivityState;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A channel to each gateway, and the choice of the one to try next. */
final class GatewayChannels implements AutoCloseable {
  /**
   * One gateway.
   *
   * @param channel the connection, with the client's API key on each call
   * @param renewals how often its connection has been replaced after a timeout
   */
  record Gateway(
      String address, ManagedChannel connection, Channel channel, AtomicInteger renewals) {
    Gateway with(ClientInterceptor key) {
      return new Gateway(
          address, connection, ClientInterceptors.intercept(connection, key), renewals);
    }
  }

  /** The pause before a retry when a gateway has refused a call for one of its limits. */
  static final long PUSHBACK_MS = 250;

  /** A gateway sends a heartbeat every second, so after this long it is taken to be gone. */
  static final long SILENCE_NS = TimeUnit.MILLISECONDS.toNanos(2500);

  private static final long HANDSHAKE_NS = TimeUnit.SECONDS.toNanos(10);
  private static final int MAX_INBOUND_BYTES = 16 << 20;
  private static final Pattern ADDRESS =
      Pattern.compile("(?:\\[([0-9a-fA-F:.]+)]|([\\w.-]+)):(\\d{1,5})");

  private final List<Gateway> all;
  private final AtomicReference<Gateway> current;
  private final boolean ownsConnections;
  private volatile boolean closed;

  GatewayChannels(List<String> addresses, ChannelCredentials transport, ClientInterceptor key) {
    if (addresses.isEmpty()) {
      throw new OutcryException(Status.Code.INVALID_ARGUMENT, "no gateway address was given");
    }
    List<Matcher> parsed = addresses.stream().map(GatewayChannels::parse).toList();
    all = parsed.stream().map(address -> open(address, transport).with(key)).toList();
    current = new AtomicReference<>(all.get(0));
    ownsConnections = true;
  }

  /** Shares another instance's connections, for calls with a different API key. */
  GatewayChannels(GatewayChannels owner, ClientInterceptor key) {
    all = owner.all.stream().map(gateway -> gateway.with(key)).toList();
    current = new AtomicReference<>(all.get(owner.all.indexOf(owner.current())));
    ownsConnections = false;
  }

  private static Matcher parse(String address) {
    Matcher parts = ADDRESS.matcher(address.strip());
    int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    if (port < 1 || port > 65_535) {
      throw new OutcryException(
          Status.Code.INVALID_ARGUMENT, "a gateway address is HOST:PORT, not '" + address + "'");
    }
    return parts;
  }

  private static Gateway open(Matcher address, ChannelCredentials transport) {
    String host = address.group(1) != null ? address.group(1) : address.group(2);
    int port = Integer.parseInt(address.group(3));
    ManagedChannel channel =
        Grpc.newChannelBuilderForAddress(host, port, transport)
            .disableRetry()
            .disableServiceConfigLookUp()
            .maxInboundMessageSize(MAX_INBOUND_BYTES)
            .build();
    return new Gateway(address.group(), channel, channel, new AtomicInteger());
  }

  /** Waits for any connection: for {@code timeout} if all refuse, and longer if one is slow. */
  void awaitAny(Duration timeout) {
    // The others connect too, so that a move to one does not wait for a handshake.
    all.forEach(gateway -> gateway.connection.getState(true));
    long startNs = System.nanoTime();
    while (true) {
      boolean allRefuse = true;
      for (Gateway gateway : all) {
        ConnectivityState state = gateway.connection.getState(true);
        if (state == ConnectivityState.READY) {
          current.set(gateway);
          return;
        }
        allRefuse &= state == ConnectivityState.TRANSIENT_FAILURE;
        gateway.connection.resetConnectBackoff();
      }
      long limitNs = allRefuse ? timeout.toNanos() : Math.max(timeout.toNanos(), HANDSHAKE_NS);
      if (System.nanoTime() - startNs > limitNs) {
        throw new OutcryException(
            Status.Code.UNAVAILABLE,
            "cannot reach an exchange at " + this + Credentials.hint(current().connection));
      }
      try {
        Thread.sleep(allRefuse ? 100 : 10);
      } catch (InterruptedException e) {
        throw OutcryException.interrupted(e);
      }
    }
  }

  Gateway current() {
    return Objects.requireNonNull(current.get());
  }

  /** Moves on from a gateway that failed, unless another caller already has. */
  void failed(Gateway gateway, Status status) {
    if (status.getCode() == Status.Code.DEADLINE_EXCEEDED) {
      // The connection may be dead with no sign of it, so later calls get a new one.
      gateway.renewals.incrementAndGet();
      gateway.connection.enterIdle();
    }
    // gRPC's own backoff grows to two minutes, far beyond a failover.
    gateway.connection.resetConnectBackoff();
    current.compareAndSet(gateway, all.get((all.indexOf(gateway) + 1) % all.size()));
  }

  /** Returns the pause after this many failures in a row, which comes once per round of tries. */
  long backoffMs(int failures) {
    int rounds = failures / all.size();
    return failures % all.size() != 0 ? 0 : Math.min(250, 10L << Math.min(rounds, 5));
  }

  int size() {
    return all.size();
  }

  boolean isClosed() {
    return closed || all.get(0).connection.isShutdown();
  }

  @Override
  public void close() {
    closed = true;
    if (ownsConnections) {
      all.forEach(gateway -> gateway.connection.shutdownNow());
    }
  }

  @Override
  public String toString() {
    return all.stream().map(Gateway::address).collect(Collectors.joining(","));
  }
}
