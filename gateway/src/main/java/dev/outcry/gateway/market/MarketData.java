package dev.outcry.gateway.market;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.gateway.delivery.ResponseListener;
import dev.outcry.gateway.delivery.ResponseStream;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.View;
import dev.outcry.v1.StreamTradesRequest;
import dev.outcry.v1.StreamTradesResponse;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Hands the public part of the events to the views and to the subscribers of trades. */
public final class MarketData {
  private static final long SWEEP_NS = TimeUnit.SECONDS.toNanos(60);

  private final SymbolDirectory symbols;
  private final LiveEvents live;
  private final ViewCache<StatusView> status;
  private final ViewCache<DepthView> depth;
  private final ViewCache<QueueView> queue;
  private final Map<String, List<TradeSubscription>> trades = new LinkedHashMap<>();
  private final Set<String> traded = new LinkedHashSet<>();
  private long sweepAtNs;

  public MarketData(SymbolDirectory symbols, UnaryCallSender calls, LiveEvents live) {
    this.symbols = symbols;
    this.live = live;
    status = new ViewCache<>(View.VIEW_STATUS, StatusView::new, symbols, calls);
    depth = new ViewCache<>(View.VIEW_DEPTH, DepthView::new, symbols, calls);
    queue = new ViewCache<>(View.VIEW_QUEUE, QueueView::new, symbols, calls);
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

  public CompletableFuture<ResponseListener> subscribeToTrades(
      StreamTradesRequest request, ResponseStream<StreamTradesResponse> client) {
    String symbol = request.getSymbol();
    return status
        .of(symbol)
        .thenApply(
            listed -> {
              int partition = symbols.known().partitionOf(symbol);
              var subscription =
                  new TradeSubscription(symbol, partition, client, live, this::remove);
              trades.computeIfAbsent(symbol, s -> new ArrayList<>()).add(subscription);
              subscription.start(request);
              return subscription;
            });
  }

  private void remove(TradeSubscription subscription) {
    trades.computeIfPresent(
        subscription.symbol(),
        (symbol, subscriptions) -> {
          subscriptions.remove(subscription);
          return subscriptions.isEmpty() ? null : subscriptions;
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
      trades.getOrDefault(symbol, List.of()).forEach(subscription -> subscription.offer(record));
    }
    traded.clear();
  }

  public void tick(long nowNs) {
    tradeSubscriptions().forEach(subscription -> subscription.tick(nowNs));
    // Status views are never evicted: they are small, and are listed a thousand at a time.
    if (nowNs >= sweepAtNs) {
      sweepAtNs = nowNs + SWEEP_NS;
      depth.sweep();
      queue.sweep();
    }
  }

  /** Ends every subscription. */
  public void end(Status reason) {
    tradeSubscriptions().forEach(subscription -> subscription.lost(reason));
    status.end(reason);
    depth.end(reason);
    queue.end(reason);
  }

  private List<TradeSubscription> tradeSubscriptions() {
    return trades.values().stream().flatMap(List::stream).toList();
  }
}
