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
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A streaming call that is made again, on the next gateway, whenever it breaks or falls silent. Its
 * peer is called on the event thread alone, and never about a call that has been given up.
 */
final class ReconnectingStream<Q, R> {
  /** The user of a link. Whatever it throws ends the link. */
  interface Peer<Q, R> {
    /** Returns the first message of a new call. */
    Q opening();

    /** The call has answered. Its first message comes next. */
    void onConnected(ClientCall<Q, R> call, String gateway);

    void onMessage(R message);

    /** A call that had answered is over. */
    void onDisconnected(String reason);

    void onFailure(OutcryException failure);

    /** The call can take more messages. */
    default void onReady() {}

    /** Comes ten times a second. */
    default void onTick(long nowNs) {}

    /** Nothing has come for a while. A stream with no heartbeat asks for a sign of life. */
    default void onQuiet(Gateway gateway, Runnable alive) {}
  }

  private static final Set<Status.Code> FINAL =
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
  private final Peer<Q, R> peer;
  private volatile boolean closed;
  private volatile @Nullable Attempt attempt;
  private volatile @Nullable Future<?> ticks;
  private volatile String lastError = "";
  private int failures;
  private boolean everAnswered;
  private int refusals;

  ReconnectingStream(
      GatewayChannels gateways,
      EventThread events,
      MethodDescriptor<Q, R> method,
      Peer<Q, R> peer) {
    this.gateways = gateways;
    this.events = events;
    this.method = method;
    this.peer = peer;
  }

  void start() {
    ticks =
        events.scheduleWithFixedDelay(guarded(this::tick), TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
    run(this::connect);
  }

  /** Runs a task on the event thread, unless the link has closed by then. */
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

  /** Returns why the last call broke, after a colon, or nothing if the link is well. */
  String lastError() {
    return lastError;
  }

  void close() {
    closed = true;
    Future<?> timer = ticks;
    if (timer != null) {
      timer.cancel(false);
    }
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
        peer.onFailure(
            e instanceof OutcryException failure
                ? failure
                : new OutcryException(Status.Code.INTERNAL, "the stream stopped: " + e, e));
      }
    };
  }

  private void connect() {
    Attempt next = new Attempt(gateways.current());
    attempt = next;
    next.start(peer.opening());
    if (closed) {
      next.context.cancel(null);
    }
  }

  private void tick() {
    Attempt current = attempt;
    if (current != null) {
      current.watch();
    }
    peer.onTick(System.nanoTime());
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
      whileCurrent(peer::onReady);
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      whileCurrent(
          () -> {
            // Whoever opens a stream that no gateway has room for is told at once. One that has run
            // is owed its place, and waits.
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
        // Only now, so that a gateway that greets and then fails is tried with growing pauses.
        failures = 0;
      } else {
        answered = true;
        everAnswered = true;
        lastError = "";
        peer.onConnected(call, gateway.address());
      }
      peer.onMessage(message);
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
        // This side has been busy or paused, which says nothing against the gateway.
        heardNs = nowNs;
      }
      watchedNs = nowNs;
      // A first answer can need more than a heartbeat does, so each failure allows it more time.
      long limitNs = GatewayChannels.SILENCE_NS * (answered ? 1 : Math.min(1 + failures / 2, 4));
      if (nowNs - heardNs > limitNs) {
        lose(Status.DEADLINE_EXCEEDED.withDescription(gateway.address() + " is silent"));
      } else if (answered && nowNs - heardNs > QUIET_NS && nowNs - askedNs > QUIET_NS) {
        askedNs = nowNs;
        peer.onQuiet(gateway, this::onSignOfLife);
      }
    }

    /** An answer that came over a newer connection does not vouch for this one. */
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
      if (FINAL.contains(status.getCode())) {
        throw OutcryException.of(status);
      }
      String reason = OutcryException.describe(status);
      lastError = ": " + reason;
      gateways.failed(gateway, status);
      long backoffMs = gateways.backoffMs(++failures);
      boolean limited = status.getCode() == Status.Code.RESOURCE_EXHAUSTED;
      runAfter(limited ? GatewayChannels.PUSHBACK_MS : backoffMs, ReconnectingStream.this::connect);
      if (answered) {
        peer.onDisconnected(reason);
      }
    }
  }
}
