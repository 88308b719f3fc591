package dev.outcry.client;

import dev.outcry.v1.MarketDataServiceGrpc;
import dev.outcry.v1.StreamTradesRequest;
import dev.outcry.v1.StreamTradesResponse;
import dev.outcry.v1.Trade;
import io.grpc.Status;
import java.util.function.Consumer;

/** Passes on each trade once, resuming from the last cursor after a break. */
final class TradeFeed extends FeedSubscription<StreamTradesRequest, StreamTradesResponse> {
  private final Consumer<Trade> listener;
  private long lastTradeId;

  TradeFeed(String symbol, Consumer<Trade> listener) {
    super(
        MarketDataServiceGrpc.getStreamTradesMethod(),
        symbol,
        StreamTradesRequest.newBuilder().setSymbol(symbol).build());
    this.listener = listener;
  }

  @Override
  boolean accept(StreamTradesResponse message) {
    for (Trade trade : message.getTradesList()) {
      if (lastTradeId != 0 && trade.getTradeId() > lastTradeId + 1) {
        // The cursor is already past what is missing, so nothing can bring it back.
        counters.gap();
        throw new OutcryException(
            Status.Code.DATA_LOSS, "trade " + (lastTradeId + 1) + " of " + symbol + " never came");
      }
      if (trade.getTradeId() > lastTradeId) {
        lastTradeId = trade.getTradeId();
        counters.arrived(trade.getTimeNs());
        listener.accept(trade);
      }
    }
    if (message.hasCursor()) {
      request = request.toBuilder().setCursor(message.getCursor()).build();
    }
    return true;
  }
}
