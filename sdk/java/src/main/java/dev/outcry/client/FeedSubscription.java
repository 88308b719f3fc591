package dev.outcry.client;

import dev.outcry.client.GatewayChannels.Gateway;
import dev.outcry.v1.GetInstrumentRequest;
import dev.outcry.v1.GetInstrumentResponse;
import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.StreamQueueRequest;
import dev.outcry.v1.StreamQueueResponse;
import dev.outcry.v1.StreamTradesRequest;
import dev.outcry.v1.StreamTradesResponse;
import dev.outcry.v1.Trade;
import io.grpc.CallOptions;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LongSummaryStatistics;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** The base of the market data subscriptions: a reconnecting stream and its statistics. */
abstract class FeedSubscription<Q, R> implements ReconnectingStream.Handler<Q, R>, Subscription {
  final String symbol;
  final ReconnectingStream<Q, R> stream;
  final AtomicLong gaps = new AtomicLong();
  final AtomicLong checksumFailures = new AtomicLong();

  /** Completes once the subscriber has the initial state, such as a whole snapshot. */
  final CompletableFuture<Boolean> started = new CompletableFuture<>();

  /** The first message of the next call. */
  Q request;

  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final AtomicLong messages = new AtomicLong();
  private final AtomicLong reconnects = new AtomicLong();
  private final LongSummaryStatistics latencyMicros = new LongSummaryStatistics();

  FeedSubscription(OutcryClient client, String symbol, MethodDescriptor<Q, R> method, Q request) {
    this.symbol = symbol;
    this.request = request;
    stream = new ReconnectingStream<>(client.calls.gateways(), client.feedThread, method, this);
  }

  @Override
  public final Q opening() {
    return request;
  }

  /** Takes a message, and returns whether the subscriber is now up to date. */
  abstract boolean accept(R message);

  /** Discards any state that was valid only for the call that has just ended. */
  void reset() {}

  final void restartAtGap() {
    gaps.incrementAndGet();
    stream.restart("a delta is missing");
  }

  final synchronized void recordLatency(long stampNs) {
    latencyMicros.accept(Instant.EPOCH.plusNanos(stampNs).until(Instant.now(), ChronoUnit.MICROS));
  }

  @Override
  public final void onMessage(R message) {
    messages.incrementAndGet();
    if (accept(message)) {
      started.complete(true);
    }
  }

  @Override
  public final void onDisconnected(String reason) {
    reconnects.incrementAndGet();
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
  public final synchronized FeedStatistics statistics() {
    return new FeedStatistics(
        messages.get(),
        gaps.get(),
        checksumFailures.get(),
        reconnects.get(),
        Duration.of((long) latencyMicros.getAverage(), ChronoUnit.MICROS),
        Duration.of(Math.max(0, latencyMicros.getMax()), ChronoUnit.MICROS));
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
    stream.close();
    ended.complete(null);
  }

  /** Passes on the order-by-order stream, and starts it again at a gap. */
  static final class QueueFeed extends FeedSubscription<StreamQueueRequest, StreamQueueResponse> {
    private final Consumer<StreamQueueResponse> listener;
    private long sequence;

    QueueFeed(OutcryClient client, String symbol, Consumer<StreamQueueResponse> listener) {
      super(
          client,
          symbol,
          MarketDataServiceGrpc.getStreamQueueMethod(),
          StreamQueueRequest.newBuilder().setSymbol(symbol).build());
      this.listener = listener;
    }

    @Override
    boolean accept(StreamQueueResponse message) {
      if (!message.hasSnapshot()) {
        if (message.getSequence() != sequence + 1) {
          restartAtGap();
          return false;
        }
        recordLatency(message.getTimeNs());
      }
      sequence = message.getSequence();
      listener.accept(message);
      return message.getSnapshot().getLast();
    }
  }

  /** Passes on each trade once, resuming from the last cursor after a break. */
  static final class TradeFeed extends FeedSubscription<StreamTradesRequest, StreamTradesResponse> {
    private final Consumer<Trade> listener;
    private long lastTradeId;

    TradeFeed(OutcryClient client, String symbol, Consumer<Trade> listener) {
      super(
          client,
          symbol,
          MarketDataServiceGrpc.getStreamTradesMethod(),
          StreamTradesRequest.newBuilder().setSymbol(symbol).build());
      this.listener = listener;
    }

    @Override
    boolean accept(StreamTradesResponse message) {
      for (Trade trade : message.getTradesList()) {
        if (lastTradeId != 0 && trade.getTradeId() > lastTradeId + 1) {
          // The cursor is already past what is missing, so nothing can bring it back.
          gaps.incrementAndGet();
          throw new OutcryException(
              Status.Code.DATA_LOSS,
              "trade " + (lastTradeId + 1) + " of " + symbol + " never came");
        }
        if (trade.getTradeId() > lastTradeId) {
          lastTradeId = trade.getTradeId();
          recordLatency(trade.getTimeNs());
          listener.accept(trade);
        }
      }
      if (message.hasCursor()) {
        request = request.toBuilder().setCursor(message.getCursor()).build();
      }
      return true;
    }
  }
}
