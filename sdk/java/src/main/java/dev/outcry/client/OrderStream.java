package dev.outcry.client;

import com.google.protobuf.ByteString;
import dev.outcry.client.PendingCallbacks.PendingRequest;
import dev.outcry.client.session.OrderSession;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.wire.Encoded;
import io.grpc.ClientCall;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The fastest way to trade: requests are sent in batches, without waiting for earlier outcomes.
 * Each takes effect exactly once, and those of one symbol in the order sent, even if a gateway or
 * another node fails. Thread-safe.
 *
 * <p>The window, set in {@link StreamSettings}, limits how many requests may be unanswered. A
 * request's deadline is the client's timeout, counted from when the stream accepts it.
 *
 * <p>If a partition stalls, its requests may fill the window, and sending more in their symbols
 * then blocks. Other symbols may go beyond the window, so that their orders can still be cancelled.
 */
public final class OrderStream implements AutoCloseable {
  private static final int MAX_CHECKS = 32;
  private static final long RECHECK_MS = 250;

  private final EventThread events = new EventThread("outcry-orders");
  private final PendingCallbacks callbacks = new PendingCallbacks();
  private final CompletableFuture<Boolean> opened = new CompletableFuture<>();
  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
  private final OutcryClient client;
  private final OrderListener listener;
  private final ReconnectingStream<ByteString, StreamOrdersResponse> stream;
  private final RequestWindow window;

  private int checks;

  OrderStream(OutcryClient client, StreamSettings settings, OrderListener listener) {
    this.client = client;
    this.listener = listener;

    var method = TradingServiceGrpc.getStreamOrdersMethod();
    var encoded = method.toBuilder(new Encoded(), method.getResponseMarshaller()).build();
    stream = new ReconnectingStream<>(client.calls.gateways(), events, encoded, new Driver());
    window = new RequestWindow(settings, callbacks, client.calls.timeout(), this::noAnswer);
  }

  void start() {
    Thread writer = new Thread(window::write, "outcry-order-writer");
    writer.setDaemon(true);
    writer.setUncaughtExceptionHandler((thread, e) -> stream.run(() -> fail(e)));
    writer.start();
    stream.start();
    client.calls.awaitStart(opened, this::noAnswer, this::close);
  }

  private static void fail(Throwable cause) {
    throw new IllegalStateException("cannot write: " + cause, cause);
  }

  private String noAnswer() {
    return client.calls.noAnswer() + stream.lastError();
  }

  /**
   * Sends a request, whose outcome goes to the listener with the request's tag. Blocks while the
   * window is full. A call from the listener never blocks, and may fill the window to twice its
   * size.
   *
   * @throws OutcryException if the request was not taken: the stream has ended, or the window
   *     stayed full for a whole timeout
   */
  public void send(Request request) {
    add(request, null);
  }

  /**
   * As {@link #send}, and also returns the outcome. A rejection completes the future normally. Past
   * the deadline the future fails with an {@link OutcomeUnknownException}. It completes on the
   * listener's thread.
   */
  public CompletableFuture<Outcome> submit(Request request) {
    PendingRequest pending =
        new PendingRequest(new CompletableFuture<>(), new CompletableFuture<>());
    add(request, pending);
    return pending.answer();
  }

  private void add(Request request, @Nullable PendingRequest pending) {
    if (window.add(request, pending, events.isCurrent())) {
      stream.run(this::checkSymbols);
    }
  }

  /**
   * Waits until the listener has had the outcome of every request.
   *
   * @throws OutcryException if the stream has ended, or a whole timeout passes with no outcome;
   *     after a timeout the stream keeps trying, and this may be called again
   */
  public void flush() {
    if (events.isCurrent()) {
      throw new IllegalStateException("a listener cannot wait for its own stream");
    }
    window.drain();
  }

  /** Returns how many requests have no outcome yet. */
  public int unanswered() {
    return window.unanswered();
  }

  boolean isFinished() {
    return finished.isDone();
  }

  /**
   * Waits until each request has its outcome or has passed its deadline, then ends the stream.
   * Called from the listener, it does not wait.
   */
  @Override
  public void close() {
    OutcryException closed = new OutcryException(Status.Code.CANCELLED, "the stream is closed");
    boolean mayWait = !events.isCurrent();
    try {
      if (mayWait) {
        window.awaitDeadlines();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    window.end(closed);
    events.execute(() -> finish(closed));
    if (mayWait) {
      finished.join();
    }
  }

  /** Ends the stream, and reports each unanswered request as unknown. */
  private void finish(OutcryException reason) {
    stream.close();
    window.end(reason);
    List<@Nullable PendingRequest> abandoned = new ArrayList<>();
    window.update(session -> session.abandon(abandoned::add));
    try {
      callbacks.deliver(listener, () -> String.valueOf(reason.getMessage()));
    } finally {
      for (PendingRequest pending : abandoned) {
        if (pending != null) {
          pending.resolution().completeExceptionally(reason);
        }
      }
      events.shutdown();
      finished.complete(true);
    }
  }

  private void deliver() {
    int count = callbacks.deliver(listener, this::noAnswer);
    if (count > 0) {
      window.release(count);
    }
  }

  /** Looks up the symbols that the session has not confirmed. */
  private void checkSymbols() {
    while (checks < MAX_CHECKS) {
      Optional<String> symbol = window.get(session -> Optional.ofNullable(session.nextCheck()));
      if (symbol.isEmpty()) {
        return;
      }
      checks++;
      check(symbol.get());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both results.
  private void check(String symbol) {
    var lookUp = client.instrumentCache.isListed(symbol);
    lookUp.whenComplete((listed, e) -> stream.run(() -> checked(symbol, listed)));
  }

  private void checked(String symbol, @Nullable Boolean listed) {
    if (listed == null) {
      stream.runAfter(RECHECK_MS, () -> check(symbol));
      return;
    }
    checks--;
    window.update(session -> session.checked(symbol, listed));
    deliver();
    checkSymbols();
  }

  /** Drives the session from gRPC and the clock, on the event thread. */
  private final class Driver
      implements ReconnectingStream.Handler<ByteString, StreamOrdersResponse> {
    @Override
    public ByteString opening() {
      return window.get(OrderSession::connect).toByteString();
    }

    @Override
    public void onConnected(ClientCall<ByteString, StreamOrdersResponse> call, String at) {
      window.writeTo(call);
      listener.onConnected(at);
      opened.complete(true);
    }

    @Override
    public void onMessage(StreamOrdersResponse response) {
      window.update(session -> session.receive(response));
      response.getReportsList().forEach(listener::onReport);
      deliver();
      response.getBalancesList().forEach(listener::onBalances);
    }

    @Override
    public void onReady() {
      window.onReady();
    }

    @Override
    public void onTick(long nowNs) {
      window.tick(nowNs);
      deliver();
    }

    @Override
    public void onDisconnected(String reason) {
      window.writeTo(null);
      listener.onDisconnected(reason);
    }

    @Override
    public void onFailure(OutcryException failure) {
      try {
        finish(failure);
      } finally {
        if (!opened.completeExceptionally(failure)) {
          listener.onFailure(failure);
        }
      }
    }
  }
}
