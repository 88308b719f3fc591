package dev.outcry.gateway.access;

import io.grpc.Context;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.Status;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** One API key's use of its limits at this gateway, and whether it is revoked. Thread-safe. */
public final class KeyUsage {
  static final Context.Key<KeyUsage> CURRENT = Context.key("key usage");

  /** Half of UnaryCallSender's limit for a partition, so that one key cannot use all of it. */
  private static final int CALLS_AT_ONCE = 4_096;

  private static final int NO_LIMIT = Integer.MAX_VALUE;

  private final Caller caller;
  private final ConcurrencyLimit calls;
  private final ConcurrencyLimit orderStreams;
  private final ConcurrencyLimit subscriptions;
  private final TokenBucket callRate;
  private final TokenBucket requestRate;
  private final Set<Consumer<Status>> streams = ConcurrentHashMap.newKeySet();
  private volatile Status status = Status.OK;

  private KeyUsage(Caller caller, ClientLimits limits, int callsAtOnce) {
    this.caller = caller;
    calls = new ConcurrencyLimit(callsAtOnce, "an API key may have %s calls waiting");
    orderStreams =
        new ConcurrencyLimit(limits.orderStreamsPerKey(), "an API key may have %s order streams");
    subscriptions =
        new ConcurrencyLimit(limits.subscriptionsPerKey(), "an API key may have %s subscriptions");
    long nowNs = System.nanoTime();
    callRate =
        new TokenBucket(limits.callsPerSecond(), "an API key may make %s calls a second", nowNs);
    requestRate =
        new TokenBucket(
            limits.requestsPerSecond(), "an API key may make %s requests a second", nowNs);
  }

  static KeyUsage limited(Caller caller, ClientLimits limits) {
    return new KeyUsage(caller, limits, CALLS_AT_ONCE);
  }

  static KeyUsage unlimited(Caller caller) {
    return new KeyUsage(
        caller, new ClientLimits(NO_LIMIT, NO_LIMIT, NO_LIMIT, NO_LIMIT, NO_LIMIT), NO_LIMIT);
  }

  /** Returns the usage of the key whose call this transport thread is handling. */
  public static KeyUsage current() {
    return Objects.requireNonNull(CURRENT.get(), "the call has not passed AccessInterceptor");
  }

  public Caller caller() {
    return caller;
  }

  /** Returns OK, or the error that a revoked key gets. */
  public Status status() {
    return status;
  }

  /** Charges requests to the key's rate limit. Returns OK, or the refusal. */
  public Status takeRequests(int count) {
    return requestRate.take(count, System.nanoTime());
  }

  Status takeCall() {
    return callRate.take(1, System.nanoTime());
  }

  ConcurrencyLimit limitFor(MethodType type) {
    return switch (type) {
      case UNARY -> calls;
      case SERVER_STREAMING -> subscriptions;
      default -> orderStreams;
    };
  }

  /** Runs {@code end}, on any thread and perhaps twice, if the key is revoked during this call. */
  public void whenRevoked(Consumer<Status> end) {
    streams.add(end);
    Context.current().addListener(ended -> streams.remove(end), Runnable::run);
    if (!status.isOk()) {
      end.accept(status);
    }
  }

  void revoke(Status why) {
    status = why;
    streams.forEach(end -> end.accept(why));
  }
}
