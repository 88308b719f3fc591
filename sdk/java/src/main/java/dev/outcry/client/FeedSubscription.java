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

/** What all market data subscriptions share: a link, its counts and its end. */
abstract class FeedSubscription<Q, R> implements ReconnectingStream.Peer<Q, R>, Subscription {
  final String symbol;
  final FeedCounters counters = new FeedCounters();

  /** Completes once the subscriber has all that a start promises. */
  final CompletableFuture<Boolean> started = new CompletableFuture<>();

  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final MethodDescriptor<Q, R> method;
  private volatile @Nullable ReconnectingStream<Q, R> link;

  FeedSubscription(MethodDescriptor<Q, R> method, String symbol) {
    this.method = method;
    this.symbol = symbol;
  }

  /** Takes a message, and returns whether the subscriber is now up to date. */
  abstract boolean accept(R message);

  /** Forgets whatever holds only for the call that has just ended. */
  void forget() {}

  final void start(GatewayChannels gateways, EventThread events) {
    ReconnectingStream<Q, R> made = new ReconnectingStream<>(gateways, events, method, this);
    link = made;
    made.start();
  }

  final void restart(String reason) {
    Objects.requireNonNull(link).restart(reason);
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
    forget();
  }

  @Override
  public final void onFailure(OutcryException failure) {
    forget();
    started.completeExceptionally(failure);
    ended.completeExceptionally(failure);
  }

  /** Tells a quiet market from a frozen gateway, with a question that the gateway alone answers. */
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
    Objects.requireNonNull(link).close();
    ended.complete(null);
  }
}
