package dev.outcry.client;

import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.StreamQueueRequest;
import dev.outcry.v1.StreamQueueResponse;
import java.util.function.Consumer;

/** Passes on the order-by-order stream, and starts it again at a gap. */
final class QueueFeed extends FeedSubscription<StreamQueueRequest, StreamQueueResponse> {
  private final Consumer<StreamQueueResponse> listener;
  private long sequence;

  QueueFeed(String symbol, Consumer<StreamQueueResponse> listener) {
    super(
        MarketDataServiceGrpc.getStreamQueueMethod(),
        symbol,
        StreamQueueRequest.newBuilder().setSymbol(symbol).build());
    this.listener = listener;
  }

  @Override
  boolean accept(StreamQueueResponse message) {
    if (!message.hasSnapshot()) {
      if (message.getSequence() != sequence + 1) {
        counters.gap();
        restart("a delta is missing");
        return false;
      }
      counters.arrived(message.getTimeNs());
    }
    sequence = message.getSequence();
    listener.accept(message);
    return message.getSnapshot().getLast();
  }
}
