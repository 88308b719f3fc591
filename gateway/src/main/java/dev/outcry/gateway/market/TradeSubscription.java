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
  private final BoundedResponseStream<StreamTradesResponse> backlog;
  private final EventSubscription following;
  private final Consumer<TradeSubscription> ended;
  private long heartbeatAtNs;
  private boolean greeted;

  TradeSubscription(
      String symbol,
      int partition,
      ResponseStream<StreamTradesResponse> outlet,
      LiveEvents live,
      Consumer<TradeSubscription> ended) {
    this.symbol = symbol;
    this.partition = partition;
    this.ended = ended;
    backlog = live.backlogOf(outlet);
    following = new EventSubscription(live, this);
  }

  void start(StreamTradesRequest request) {
    if (request.hasCursor()) {
      if (request.getCursor().getPartition() != partition
          || !following.isPlausible(request.getCursor())) {
        lost(Status.INVALID_ARGUMENT.withDescription("the cursor is not one of " + symbol));
        return;
      }
      try {
        following.startFrom(request.getCursor());
      } catch (StatusRuntimeException e) {
        lost(e.getStatus());
        return;
      }
    }
    greet();
  }

  /** The first message waits for the cursor's check, unless a heartbeat is due before. */
  private void greet() {
    if (!greeted && !following.isChecking()) {
      greeted = true;
      send(StreamTradesResponse.newBuilder());
    }
  }

  String symbol() {
    return symbol;
  }

  /** Offers a live record that has trades in this symbol. */
  void offer(EventRecord record) {
    if (following.takes(record)) {
      catchUp(record);
    }
  }

  void tick(long nowNs) {
    if (backlog.isStalled(nowNs)) {
      lost(BoundedResponseStream.TOO_SLOW);
      return;
    }
    if (nowNs >= heartbeatAtNs) {
      if (heartbeatAtNs != 0 && !backlog.isFull()) {
        send(StreamTradesResponse.newBuilder());
      }
      heartbeatAtNs = nowNs + HEARTBEAT_NS;
    }
    following.resume();
  }

  private void send(StreamTradesResponse.Builder response) {
    StreamTradesResponse message = response.setCursor(following.cursor(partition)).build();
    backlog.send(message, message.getSerializedSize());
  }

  @Override
  public boolean isFull() {
    return backlog.isFull();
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
  public void caughtUpSome() {
    greet();
    following.resume();
  }

  @Override
  public void drained() {
    backlog.refresh();
    following.resume();
  }

  @Override
  public void left() {
    lost(Status.CANCELLED);
  }

  @Override
  public void lost(Status status) {
    following.close();
    ended.accept(this);
    backlog.end(status);
  }
}
