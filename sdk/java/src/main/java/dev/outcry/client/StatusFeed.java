package dev.outcry.client;

import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.StreamStatusRequest;
import dev.outcry.v1.StreamStatusResponse;
import java.util.function.Consumer;

/** Passes on the status stream, where each message stands alone. */
final class StatusFeed extends FeedSubscription<StreamStatusRequest, StreamStatusResponse> {
  private final Consumer<StreamStatusResponse> listener;

  StatusFeed(String symbol, Consumer<StreamStatusResponse> listener) {
    super(MarketDataServiceGrpc.getStreamStatusMethod(), symbol);
    this.listener = listener;
  }

  @Override
  public StreamStatusRequest opening() {
    return StreamStatusRequest.newBuilder().setSymbol(symbol).build();
  }

  @Override
  boolean accept(StreamStatusResponse message) {
    listener.accept(message);
    return true;
  }
}
