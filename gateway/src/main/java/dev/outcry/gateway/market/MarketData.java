package dev.outcry.gateway.market;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimap;
import dev.outcry.gateway.delivery.BoundedResponseStream;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.EventSubscription;
import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.View;
import dev.outcry.v1.StreamTradesRequest;
import dev.outcry.v1.StreamTradesResponse;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Hands the public part of the events to the views and to the subscribers of trades. */
public final class MarketData {
  private static final long HEARTBEAT_NS = TimeUnit.MILLISECONDS.toNanos(750);
  private static final long SWEEP_NS = TimeUnit.SECONDS.toNanos(60);

  private final SymbolDirectory symbols;
  private final LiveEvents live;
  private final ViewCache<StatusView> status;
  private final ViewCache<DepthView> depth;
  private final ViewCache<QueueView> queue;
  private final Multimap<String, TradeSubscription> trades = LinkedHashMultimap.create();
  private final Set<String> traded = new LinkedHashSet<>();
  private long sweepAtNs;

  public MarketData(SymbolDirectory symbols, UnaryCallSender calls, LiveEvents live) {
    this.symbols = symbols;
    this.live = live;
    status = new ViewCache<>(View.VIEW_STATUS, StatusView::new, symbols, calls, live);
    depth = new ViewCache<>(View.VIEW_DEPTH, DepthView::new, symbols, calls, live);
    queue = new ViewCache<>(View.VIEW_QUEUE, QueueView::new, symbols, calls, live);
  }

  public ViewCache<StatusView> status() {
    return status;
  }

  public ViewCache<DepthView> depth() {
    return depth;
  }

  public ViewCache<QueueView> queue() {
    return queue;
  }

  public CompletableFuture<ResponseStream.Listener> subscribeToTrades(
      StreamTradesRequest request, ResponseStream<StreamTradesResponse> client) {
    String symbol = request.getSymbol();
    return status
        .of(symbol)
        .thenApply(
            listed -> {
              var subscription = new TradeSubscription(symbol, client);
              trades.put(symbol, subscription);
              subscription.start(request);
              return subscription;
            });
  }

  public void read(EventRecord record) {
    for (MarketEvents events : record.markets()) {
      status.apply(events);
      depth.apply(events);
      queue.apply(events);
      if (events.getTradesCount() > 0 && trades.containsKey(events.getSymbol())) {
        traded.add(events.getSymbol());
      }
    }
    for (String symbol : traded) {
      trades.get(symbol).forEach(subscription -> subscription.offer(record));
    }
    traded.clear();
  }

  public void tick(long nowNs) {
    List.copyOf(trades.values()).forEach(subscription -> subscription.tick(nowNs));
    if (nowNs >= sweepAtNs) {
      sweepAtNs = nowNs + SWEEP_NS;
      status.sweep(trades.keySet());
      depth.sweep(Set.of());
      queue.sweep(Set.of());
    }
  }

  /**
   * Says whether a partition's events have no way to arrive, so that its markets may be out of
   * date.
   */
  public void setStale(int partition, boolean stale) {
    List.of(status, depth, queue).forEach(views -> views.setStale(partition, stale));
    List.copyOf(trades.values()).stream()
        .filter(subscription -> stale && subscription.partition == partition)
        .forEach(subscription -> subscription.lost(ViewCache.STALE));
  }

  /** Ends every subscription. */
  public void end(Status reason) {
    List.copyOf(trades.values()).forEach(subscription -> subscription.lost(reason));
    status.end(reason);
    depth.end(reason);
    queue.end(reason);
  }

  /** One client's stream of a symbol's trades. None is ever left out. */
  private final class TradeSubscription
      implements ResponseStream.Listener, EventSubscription.Reader {
    private final String symbol;
    private final int partition;
    private final BoundedResponseStream<StreamTradesResponse> output;
    private final EventSubscription subscription;
    private long heartbeatAtNs;
    private boolean sentFirst;

    TradeSubscription(String symbol, ResponseStream<StreamTradesResponse> client) {
      this.symbol = symbol;
      partition = symbols.known().partitionOf(symbol);
      output = live.bounded(client);
      subscription = new EventSubscription(live, output, this);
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
      trades.remove(symbol, this);
      output.end(status);
    }
  }
}
