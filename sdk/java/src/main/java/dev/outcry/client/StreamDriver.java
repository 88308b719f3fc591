package dev.outcry.client;

import com.google.protobuf.ByteString;
import dev.outcry.client.session.OrderSession;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.wire.Encoded;
import io.grpc.ClientCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Drives an order session from gRPC and the clock, on the stream's event thread. */
final class StreamDriver implements ReconnectingStream.Handler<ByteString, StreamOrdersResponse> {
  private static final int MAX_CHECKS = 32;
  private static final long RECHECK_MS = 250;

  final EventThread events = new EventThread("outcry-orders");
  final RequestWindow window;
  final CompletableFuture<Boolean> opened = new CompletableFuture<>();
  final CompletableFuture<Boolean> finished = new CompletableFuture<>();

  private final PendingCallbacks callbacks = new PendingCallbacks();
  private final UnaryCalls calls;
  private final InstrumentCache instruments;
  private final OrderListener listener;
  private final ReconnectingStream<ByteString, StreamOrdersResponse> stream;
  private int checks;

  StreamDriver(
      UnaryCalls calls,
      InstrumentCache instruments,
      StreamSettings settings,
      OrderListener listener) {
    this.calls = calls;
    this.instruments = instruments;
    this.listener = listener;
    var method = TradingServiceGrpc.getStreamOrdersMethod();
    var encoded = method.toBuilder(new Encoded(), method.getResponseMarshaller()).build();
    stream = new ReconnectingStream<>(calls.gateways(), events, encoded, this);
    OrderSession<PendingRequest> session = new OrderSession<>(settings.toOptions(), callbacks);
    SendRateTracker sendRate = new SendRateTracker(settings.maxHold().toNanos(), System.nanoTime());
    window = new RequestWindow(session, calls.timeout().toNanos(), sendRate, this::noAnswer);
  }

  void start() {
    Thread writer = new Thread(window::write, "outcry-order-writer");
    writer.setDaemon(true);
    writer.setUncaughtExceptionHandler((thread, e) -> stream.run(() -> fail(e)));
    writer.start();
    stream.start();
  }

  private static void fail(Throwable cause) {
    throw new IllegalStateException("cannot write: " + cause, cause);
  }

  String noAnswer() {
    return calls.noAnswer() + stream.lastError();
  }

  /** Schedules a look-up of the symbols that the session has not confirmed. Thread-safe. */
  void checkSoon() {
    stream.run(this::checkSymbols);
  }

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
    instruments
        .isListed(symbol)
        .whenComplete((listed, e) -> stream.run(() -> checked(symbol, listed)));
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
  }

  @Override
  public void onReady() {
    window.onReady();
  }

  @Override
  public void onTick(long nowNs) {
    window.update(session -> session.tick(nowNs));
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

  private void deliver() {
    int count = callbacks.deliver(listener, this::noAnswer);
    if (count > 0) {
      window.release(count);
    }
  }

  /** Ends the stream, and reports each unanswered request as unknown. */
  void finish(OutcryException reason) {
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
}
