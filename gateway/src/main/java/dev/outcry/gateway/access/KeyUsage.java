package dev.outcry.gateway.access;

import io.grpc.Context;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.Status;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** One key's standing at this gateway: what it is using, and whether it still may. Thread-safe. */
public final class KeyUsage {
  static final Context.Key<KeyUsage> CURRENT = Context.key("pass");

  /** Half of what a partition's line holds, so that one key cannot fill it. */
  private static final int CALLS_AT_ONCE = 4_096;

  private static final int NO_LIMIT = Integer.MAX_VALUE;

  private final Caller caller;
  private final ClientLimits limits;
  private final ConcurrencyLimit calls;
  private final ConcurrencyLimit orderStreams;
  private final ConcurrencyLimit subscriptions;
  private final TokenBucket callRate;
  private final TokenBucket requestRate;
  private final Set<Consumer<Status>> streams = ConcurrentHashMap.newKeySet();
  private volatile Status standing = Status.OK;

  private KeyUsage(Caller caller, ClientLimits limits, int callsAtOnce) {
    this.caller = caller;
    this.limits = limits;
    calls = new ConcurrencyLimit(callsAtOnce, "an API key may have %s calls waiting");
    orderStreams =
        new ConcurrencyLimit(limits.orderStreamsPerKey(), "an API key may have %s order streams");
    subscriptions =
        new ConcurrencyLimit(limits.subscriptionsPerKey(), "an API key may have %s subscriptions");
    callRate = new TokenBucket(limits.callsPerSecond(), System.nanoTime());
    requestRate = new TokenBucket(limits.requestsPerSecond(), System.nanoTime());
  }

  static KeyUsage limited(Caller caller, ClientLimits limits) {
    return new KeyUsage(caller, limits, CALLS_AT_ONCE);
  }

  static KeyUsage unlimited(Caller caller) {
    return new KeyUsage(
        caller, new ClientLimits(NO_LIMIT, NO_LIMIT, NO_LIMIT, NO_LIMIT, NO_LIMIT), NO_LIMIT);
  }

  /** Returns the pass of the call that this transport thread is handling. */
  public static KeyUsage current() {
    return Objects.requireNonNull(CURRENT.get(), "the call has not passed the guard");
  }

  public Caller caller() {
    return caller;
  }

  /** Returns OK, or why the pass was withdrawn. */
  public Status standing() {
    return standing;
  }

  /** Counts a message of an order stream. Returns OK, or the refusal. */
  public Status takeRequests(int count) {
    return requestRate.take(count, System.nanoTime())
        ? Status.OK
        : tooFast(limits.requestsPerSecond() + " requests");
  }

  Status takeCall() {
    return callRate.take(1, System.nanoTime())
        ? Status.OK
        : tooFast(limits.callsPerSecond() + " calls");
  }

  private static Status tooFast(String allowance) {
    return Status.RESOURCE_EXHAUSTED.withDescription(
        "an API key may make " + allowance + " a second");
  }

  ConcurrencyLimit roomFor(MethodType type) {
    return switch (type) {
      case UNARY -> calls;
      case SERVER_STREAMING -> subscriptions;
      default -> orderStreams;
    };
  }

  /** Has the current call told, maybe twice and on any thread, if the pass is withdrawn. */
  public void whenWithdrawn(Consumer<Status> end) {
    streams.add(end);
    Context.current().addListener(ended -> streams.remove(end), Runnable::run);
    if (!standing.isOk()) {
      end.accept(standing);
    }
  }

  void withdraw(Status why) {
    standing = why;
    streams.forEach(end -> end.accept(why));
  }
}
