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
final class StreamDriver implements ReconnectingStream.Peer<ByteString, StreamOrdersResponse> {
  private static final int MAX_CHECKS = 32;
  private static final long RECHECK_MS = 250;

  final EventThread events = new EventThread("outcry-orders");
  final RequestWindow outbox;
  final CompletableFuture<Boolean> opened = new CompletableFuture<>();
  final CompletableFuture<Boolean> finished = new CompletableFuture<>();

  private final PendingCallbacks inbox = new PendingCallbacks();
  private final UnaryCalls calls;
  private final InstrumentCache directory;
  private final OrderListener listener;
  private final ReconnectingStream<ByteString, StreamOrdersResponse> link;
  private int checks;

  StreamDriver(
      UnaryCalls calls,
      InstrumentCache directory,
      StreamSettings settings,
      OrderListener listener) {
    this.calls = calls;
    this.directory = directory;
    this.listener = listener;
    var method = TradingServiceGrpc.getStreamOrdersMethod();
    var encoded = method.toBuilder(new Encoded(), method.getResponseMarshaller()).build();
    link = new ReconnectingStream<>(calls.gateways(), events, encoded, this);
    OrderSession<PendingRequest> session = new OrderSession<>(settings.toOptions(), inbox);
    SendRateTracker pace = new SendRateTracker(settings.maxHold().toNanos(), System.nanoTime());
    outbox = new RequestWindow(session, calls.timeout().toNanos(), pace, this::noAnswer);
  }

  void start() {
    Thread writer = new Thread(outbox::write, "outcry-order-writer");
    writer.setDaemon(true);
    writer.setUncaughtExceptionHandler((thread, e) -> link.run(() -> fail(e)));
    writer.start();
    link.start();
  }

  private static void fail(Throwable cause) {
    throw new IllegalStateException("cannot write: " + cause, cause);
  }

  String noAnswer() {
    return calls.noAnswer() + link.lastError();
  }

  /** Has the symbols that wait looked up. For any thread. */
  void checkSoon() {
    link.run(this::checkSymbols);
  }

  private void checkSymbols() {
    while (checks < MAX_CHECKS) {
      Optional<String> symbol = outbox.get(session -> Optional.ofNullable(session.nextCheck()));
      if (symbol.isEmpty()) {
        return;
      }
      checks++;
      check(symbol.get());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes both results.
  private void check(String symbol) {
    directory.isListed(symbol).whenComplete((listed, e) -> link.run(() -> checked(symbol, listed)));
  }

  private void checked(String symbol, @Nullable Boolean listed) {
    if (listed == null) {
      link.runAfter(RECHECK_MS, () -> check(symbol));
      return;
    }
    checks--;
    outbox.update(session -> session.checked(symbol, listed));
    deliver();
    checkSymbols();
  }

  @Override
  public ByteString opening() {
    return outbox.get(OrderSession::connect).toByteString();
  }

  @Override
  public void onConnected(ClientCall<ByteString, StreamOrdersResponse> call, String at) {
    outbox.writeTo(call);
    listener.onConnected(at);
    opened.complete(true);
  }

  @Override
  public void onMessage(StreamOrdersResponse response) {
    outbox.update(session -> session.receive(response));
    response.getReportsList().forEach(listener::onReport);
    deliver();
  }

  @Override
  public void onReady() {
    outbox.onReady();
  }

  @Override
  public void onTick(long nowNs) {
    outbox.update(session -> session.tick(nowNs));
    deliver();
  }

  @Override
  public void onDisconnected(String reason) {
    outbox.writeTo(null);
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
    int count = inbox.deliver(listener, this::noAnswer);
    if (count > 0) {
      outbox.release(count);
    }
  }

  /** Ends the stream, and tells of each request that it leaves in doubt. */
  void finish(OutcryException reason) {
    link.close();
    outbox.end(reason);
    List<@Nullable PendingRequest> abandoned = new ArrayList<>();
    outbox.update(session -> session.abandon(abandoned::add));
    try {
      inbox.deliver(listener, () -> String.valueOf(reason.getMessage()));
    } finally {
      for (PendingRequest ticket : abandoned) {
        if (ticket != null) {
          ticket.resolution().completeExceptionally(reason);
        }
      }
      events.shutdown();
      finished.complete(true);
    }
  }
}
