package dev.outcry.gateway.market;

import dev.outcry.gateway.delivery.Interests;
import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.View;
import io.grpc.Status;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * The views of one kind, by symbol. A view is built on first use, from a snapshot that the matcher
 * is asked to publish. A gateway therefore starts at once, and holds only what is watched.
 */
public final class ViewCache<V extends LiveView<?>> {
  private record CachedView<V extends LiveView<?>>(V view, CompletableFuture<V> loaded) {
    boolean isIdle() {
      return loaded.isDone() && !view.hasSubscribers();
    }
  }

  static final Status STALE =
      Status.UNAVAILABLE.withDescription(
          "this gateway can reach neither a matcher nor Kafka for this market");

  private final View kind;
  private final Supplier<V> factory;
  private final SymbolDirectory symbols;
  private final UnaryCallSender calls;
  private final Interests interests;
  private final Map<String, CachedView<V>> views = new HashMap<>();
  private final Set<String> used = new HashSet<>();
  private final BitSet stalePartitions = new BitSet();

  ViewCache(
      View kind,
      Supplier<V> factory,
      SymbolDirectory symbols,
      UnaryCallSender calls,
      LiveEvents live) {
    interests = live.interests;
    this.kind = kind;
    this.factory = factory;
    this.symbols = symbols;
    this.calls = calls;
  }

  /** Gives a symbol's view once it is current, or fails with NOT_FOUND. */
  public CompletableFuture<V> of(String symbol) {
    return symbols.require(symbol).thenCompose(partition -> load(symbol, partition));
  }

  private CompletableFuture<V> load(String symbol, int partition) {
    if (stalePartitions.get(partition)) {
      return CompletableFuture.failedFuture(STALE.asRuntimeException());
    }
    CachedView<V> cached = views.get(symbol);
    if (cached == null) {
      interests.symbols.add(symbol);
    }
    if (cached == null || cached.loaded.isCompletedExceptionally()) {
      V view = factory.get();
      Command.Builder publish = Command.newBuilder().setPublish(kind);
      cached =
          new CachedView<>(view, calls.call(partition, symbol, publish).thenApply(done -> view));
      views.put(symbol, cached);
    }
    used.add(symbol);
    return cached.loaded;
  }

  void apply(MarketEvents events) {
    CachedView<V> cached = views.get(events.getSymbol());
    if (cached != null) {
      cached.view.apply(events);
    }
  }

  /** Drops the views that nobody has used since the last sweep, unless they are still needed. */
  void sweep(Set<String> needed) {
    used.addAll(needed);
    for (String symbol : List.copyOf(views.keySet())) {
      if (!used.contains(symbol) && Objects.requireNonNull(views.get(symbol)).isIdle()) {
        views.remove(symbol);
        interests.symbols.remove(symbol);
      }
    }
    used.clear();
  }

  /** While a partition's events cannot arrive, its views serve nobody. */
  void setStale(int partition, boolean stale) {
    stalePartitions.set(partition, stale);
    views.forEach(
        (symbol, cached) -> {
          if (stale && symbols.known().partitionOf(symbol) == partition) {
            cached.view.end(STALE);
          }
        });
  }

  void end(Status status) {
    views.values().forEach(cached -> cached.view.end(status));
  }
}
