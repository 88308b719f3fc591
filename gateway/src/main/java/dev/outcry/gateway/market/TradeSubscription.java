package dev.outcry.gateway.market;

import dev.outcry.gateway.delivery.BoundedResponseStream;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.EventSubscription;
import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.gateway.delivery.ResponseListener;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.StreamTradesRequest;
import dev.outcry.v1.StreamTradesResponse;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One client's stream of a symbol's trades. None is ever left out. */
final class TradeSubscription implements ResponseListener, EventSubscription.Reader {
  private static final long HEARTBEAT_NS = TimeUnit.MILLISECONDS.toNanos(750);

  private final String symbol;
  private final int partition;
  private final BoundedResponseStream<StreamTradesResponse> output;
  private final EventSubscription subscription;
  private final Consumer<TradeSubscription> ended;
  private long heartbeatAtNs;
  private boolean sentFirst;

  TradeSubscription(
      String symbol,
      int partition,
      ResponseStream<StreamTradesResponse> client,
      LiveEvents live,
      Consumer<TradeSubscription> ended) {
    this.symbol = symbol;
    this.partition = partition;
    this.ended = ended;
    output = live.bounded(client);
    subscription = new EventSubscription(live, this);
  }

  void start(StreamTradesRequest request) {
    if (request.hasCursor()) {
      if (request.getCursor().getPartition() != partition
          || !subscription.isPlausible(request.getCursor())) {
        lost(Status.INVALID_ARGUMENT.withDescription("the cursor is not one of " + symbol));
        return;
      }
      try {
        subscription.startFrom(request.getCursor());
      } catch (StatusRuntimeException e) {
        lost(e.getStatus());
        return;
      }
    }
    sendFirst();
  }

  /** Sends the first message once the cursor is checked. A heartbeat does not wait for that. */
  private void sendFirst() {
    if (!sentFirst && !subscription.isChecking()) {
      sentFirst = true;
      send(StreamTradesResponse.newBuilder());
    }
  }

  String symbol() {
    return symbol;
  }

  /** Offers a live record that has trades in this symbol. */
  void offer(EventRecord record) {
    if (subscription.takes(record)) {
      catchUp(record);
    }
  }

  void tick(long nowNs) {
    if (output.isStalled(nowNs)) {
      lost(BoundedResponseStream.TOO_SLOW);
      return;
    }
    if (nowNs >= heartbeatAtNs) {
      if (heartbeatAtNs != 0 && !output.isFull()) {
        send(StreamTradesResponse.newBuilder());
      }
      heartbeatAtNs = nowNs + HEARTBEAT_NS;
    }
    subscription.resume();
  }

  private void send(StreamTradesResponse.Builder response) {
    StreamTradesResponse message = response.setCursor(subscription.cursor(partition)).build();
    output.send(message, message.getSerializedSize());
  }

  @Override
  public boolean isFull() {
    return output.isFull();
  }

  @Override
  public void catchUp(EventRecord record) {
    StreamTradesResponse.Builder response = StreamTradesResponse.newBuilder();
    for (MarketEvents market : record.markets()) {
      if (market.getSymbol().equals(symbol)) {
        response.addAllTrades(market.getTradesList());
      }
    }
    if (response.getTradesCount() > 0) {
      send(response);
    }
  }

  @Override
  public void progressed() {
    sendFirst();
    subscription.resume();
  }

  @Override
  public void drained() {
    output.refresh();
    subscription.resume();
  }

  @Override
  public void left() {
    lost(Status.CANCELLED);
  }

  @Override
  public void lost(Status status) {
    subscription.close();
    ended.accept(this);
    output.end(status);
  }
}
