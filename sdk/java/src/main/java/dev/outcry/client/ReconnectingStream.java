package dev.outcry.client;

import dev.outcry.client.GatewayChannels.Gateway;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A streaming call that reconnects to the next gateway whenever it breaks or falls silent. Its
 * handler is called only on the event thread, and never for a call that has been abandoned.
 */
final class ReconnectingStream<Q, R> {
  /** Receives the stream's events. If it throws, the stream ends. */
  interface Handler<Q, R> {
    /** Returns the first message of a new call. */
    Q opening();

    /** The gateway has responded. {@link #onMessage} follows with its first message. */
    default void onConnected(ClientCall<Q, R> call, String gateway) {}

    void onMessage(R message);

    /** A call for which {@link #onConnected} was called has ended. */
    void onDisconnected(String reason);

    void onFailure(OutcryException failure);

    /** The call can take more messages. */
    default void onReady() {}

    /** Called ten times a second. */
    default void onTick(long nowNs) {}

    /** Nothing has arrived for a second. A handler may probe the gateway and run {@code alive}. */
    default void onQuiet(Gateway gateway, Runnable alive) {}
  }

  private static final Set<Status.Code> PERMANENT_ERRORS =
      EnumSet.of(
          Status.Code.INVALID_ARGUMENT,
          Status.Code.NOT_FOUND,
          Status.Code.PERMISSION_DENIED,
          Status.Code.FAILED_PRECONDITION,
          Status.Code.OUT_OF_RANGE,
          Status.Code.UNIMPLEMENTED,
          Status.Code.DATA_LOSS,
          Status.Code.UNAUTHENTICATED);
  private static final int PREFETCH = 8;
  private static final long TICK_MS = 100;
  private static final long QUIET_NS = TimeUnit.SECONDS.toNanos(1);

  private final GatewayChannels gateways;
  private final EventThread events;
  private final MethodDescriptor<Q, R> method;
  private final Handler<Q, R> handler;
  private volatile boolean closed;
  private volatile @Nullable Attempt attempt;
  private volatile String lastError = "";
  private int failures;
  private boolean everAnswered;
  private int refusals;

  ReconnectingStream(
      GatewayChannels gateways,
      EventThread events,
      MethodDescriptor<Q, R> method,
      Handler<Q, R> handler) {
    this.gateways = gateways;
    this.events = events;
    this.method = method;
    this.handler = handler;
  }

  void start() {
    runAfter(TICK_MS, this::tick);
    run(this::connect);
  }

  /** Runs a task on the event thread, unless the stream has closed by then. */
  void run(Runnable task) {
    events.execute(guarded(task));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A guarded task reports its own failure.
  void runAfter(long delayMs, Runnable task) {
    events.schedule(guarded(task), delayMs, TimeUnit.MILLISECONDS);
  }

  /** Gives up the current call and makes another. For the event thread. */
  void restart(String reason) {
    Attempt current = attempt;
    if (current != null) {
      current.lose(Status.ABORTED.withDescription(reason));
    }
  }

  /** Returns why the last call broke, after a colon, or nothing while connected. */
  String lastError() {
    return lastError;
  }

  void close() {
    closed = true;
    Attempt current = attempt;
    if (current != null) {
      current.context.cancel(null);
    }
  }

  private Runnable guarded(Runnable task) {
    return () -> {
      try {
        if (!closed) {
          task.run();
        }
      } catch (RuntimeException | Error e) {
        close();
        handler.onFailure(
            e instanceof OutcryException failure
                ? failure
                : new OutcryException(Status.Code.INTERNAL, "the stream stopped: " + e, e));
      }
    };
  }

  private void connect() {
    Attempt next = new Attempt(gateways.current());
    attempt = next;
    next.start(handler.opening());
    if (closed) {
      next.context.cancel(null);
    }
  }

  private void tick() {
    Attempt current = attempt;
    if (current != null) {
      current.watch();
    }
    handler.onTick(System.nanoTime());
    runAfter(TICK_MS, this::tick);
  }

  /** One call. gRPC's network thread calls it, and it passes all on to the event thread. */
  private final class Attempt extends ClientCall.Listener<R> {
    // Unlike ClientCall.cancel, a context may be cancelled while another thread is sending.
    private final Context.CancellableContext context = Context.ROOT.withCancellation();
    private final AtomicInteger backlog = new AtomicInteger();
    private final Gateway gateway;
    private final int renewals;
    private final ClientCall<Q, R> call;
    private volatile long heardNs = System.nanoTime();
    private boolean answered;
    private int delivered;
    private long askedNs = heardNs;
    private long watchedNs = heardNs;

    Attempt(Gateway gateway) {
      this.gateway = gateway;
      renewals = gateway.renewals().get();
      Context before = context.attach();
      call = gateway.channel().newCall(method, CallOptions.DEFAULT.withExecutor(Runnable::run));
      context.detach(before);
    }

    void start(Q opening) {
      call.start(this, new Metadata());
      call.request(PREFETCH);
      call.sendMessage(opening);
      if (method.getType().clientSendsOneMessage()) {
        call.halfClose();
      }
    }

    @Override
    public void onMessage(R message) {
      backlog.incrementAndGet();
      whileCurrent(() -> deliver(message));
    }

    @Override
    public void onReady() {
      whileCurrent(handler::onReady);
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      whileCurrent(
          () -> {
            // If every gateway is full, a new stream fails at once. One that has been connected
            // keeps retrying, since it may have requests in flight.
            boolean full =
                status.getCode() == Status.Code.RESOURCE_EXHAUSTED
                    && !UnaryCalls.isPushback(trailers);
            if (full && !everAnswered && ++refusals >= gateways.size()) {
              throw OutcryException.of(status);
            }
            lose(status);
          });
    }

    private void whileCurrent(Runnable task) {
      run(
          () -> {
            if (equals(attempt)) {
              task.run();
            }
          });
    }

    private void deliver(R message) {
      if (answered) {
        // Reset at the second message, so a gateway that fails after its first is backed off from.
        failures = 0;
      } else {
        answered = true;
        everAnswered = true;
        lastError = "";
        handler.onConnected(call, gateway.address());
      }
      handler.onMessage(message);
      // Asking for more wakes the network thread, so it is not done for each message.
      if (++delivered % (PREFETCH / 2) == 0) {
        call.request(PREFETCH / 2);
      }
      heardNs = System.nanoTime();
      backlog.decrementAndGet();
    }

    void watch() {
      long nowNs = System.nanoTime();
      if (backlog.get() > 0 || nowNs - watchedNs > QUIET_NS) {
        // This process was busy or paused, so the silence is not the gateway's fault.
        heardNs = nowNs;
      }
      watchedNs = nowNs;
      // The first response can take longer than a heartbeat, so its limit grows with failures.
      long limitNs = GatewayChannels.SILENCE_NS * (answered ? 1 : Math.min(1 + failures / 2, 4));
      if (nowNs - heardNs > limitNs) {
        lose(Status.DEADLINE_EXCEEDED.withDescription(gateway.address() + " is silent"));
      } else if (answered && nowNs - heardNs > QUIET_NS && nowNs - askedNs > QUIET_NS) {
        askedNs = nowNs;
        handler.onQuiet(gateway, this::onSignOfLife);
      }
    }

    /** A probe counts only if it used the same connection as this call. */
    private void onSignOfLife() {
      if (gateway.renewals().get() == renewals) {
        heardNs = System.nanoTime();
      }
    }

    void lose(Status status) {
      attempt = null;
      context.cancel(null);
      if (gateways.isClosed()) {
        throw OutcryException.clientClosed();
      }
      if (PERMANENT_ERRORS.contains(status.getCode())) {
        throw OutcryException.of(status);
      }
      String reason = OutcryException.describe(status);
      lastError = ": " + reason;
      gateways.failed(gateway, status);
      long backoffMs = gateways.backoffMs(++failures);
      boolean limited = status.getCode() == Status.Code.RESOURCE_EXHAUSTED;
      runAfter(limited ? GatewayChannels.PUSHBACK_MS : backoffMs, ReconnectingStream.this::connect);
      if (answered) {
        handler.onDisconnected(reason);
      }
    }
  }
}
