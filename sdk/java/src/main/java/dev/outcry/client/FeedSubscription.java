package dev.outcry.client;

import dev.outcry.client.GatewayChannels.Gateway;
import dev.outcry.v1.GetInstrumentRequest;
import dev.outcry.v1.GetInstrumentResponse;
import dev.outcry.v1.MarketDataServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The base of the market data subscriptions: a reconnecting stream and its statistics. */
abstract class FeedSubscription<Q, R> implements ReconnectingStream.Handler<Q, R>, Subscription {
  final String symbol;
  final FeedCounters counters = new FeedCounters();

  /** Completes once the subscriber has the initial state, such as a whole snapshot. */
  final CompletableFuture<Boolean> started = new CompletableFuture<>();

  /** The first message of the next call. */
  Q request;

  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final MethodDescriptor<Q, R> method;

  private volatile @Nullable ReconnectingStream<Q, R> stream;

  FeedSubscription(MethodDescriptor<Q, R> method, String symbol, Q request) {
    this.method = method;
    this.symbol = symbol;
    this.request = request;
  }

  @Override
  public final Q opening() {
    return request;
  }

  /** Takes a message, and returns whether the subscriber is now up to date. */
  abstract boolean accept(R message);

  /** Discards any state that was valid only for the call that has just ended. */
  void reset() {}

  final void start(GatewayChannels gateways, EventThread events) {
    ReconnectingStream<Q, R> made = new ReconnectingStream<>(gateways, events, method, this);
    stream = made;
    made.start();
  }

  final void restart(String reason) {
    Objects.requireNonNull(stream).restart(reason);
  }

  @Override
  public final void onConnected(ClientCall<Q, R> call, String gateway) {}

  @Override
  public final void onMessage(R message) {
    counters.message();
    if (accept(message)) {
      started.complete(true);
    }
  }

  @Override
  public final void onDisconnected(String reason) {
    counters.reconnect();
    reset();
  }

  @Override
  public final void onFailure(OutcryException failure) {
    reset();
    started.completeExceptionally(failure);
    ended.completeExceptionally(failure);
  }

  /** Tells a quiet market from a frozen gateway, by a query that needs no other node. */
  @Override
  public final void onQuiet(Gateway gateway, Runnable alive) {
    CallOptions options =
        CallOptions.DEFAULT.withDeadlineAfter(GatewayChannels.SILENCE_NS, TimeUnit.NANOSECONDS);
    ClientCalls.asyncUnaryCall(
        gateway.channel().newCall(MarketDataServiceGrpc.getGetInstrumentMethod(), options),
        GetInstrumentRequest.newBuilder().setSymbol(symbol).build(),
        new StreamObserver<>() {
          @Override
          public void onNext(GetInstrumentResponse response) {
            alive.run();
          }

          @Override
          public void onError(Throwable error) {
            // A gateway that refuses is not frozen.
            if (Status.fromThrowable(error).getCode() == Status.Code.RESOURCE_EXHAUSTED) {
              alive.run();
            }
          }

          @Override
          public void onCompleted() {}
        });
  }

  @Override
  public final FeedStatistics statistics() {
    return counters.snapshot();
  }

  @Override
  public final CompletableFuture<Void> ended() {
    return ended.copy();
  }

  final boolean isEnded() {
    return ended.isDone();
  }

  @Override
  public final void close() {
    Objects.requireNonNull(stream).close();
    ended.complete(null);
  }
}
