package dev.outcry.gateway.market;

import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.View;
import io.grpc.Status;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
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

  private final View kind;
  private final Supplier<V> factory;
  private final SymbolDirectory symbols;
  private final UnaryCallSender calls;
  private final Map<String, CachedView<V>> views = new HashMap<>();
  private final Set<String> used = new HashSet<>();

  ViewCache(View kind, Supplier<V> factory, SymbolDirectory symbols, UnaryCallSender calls) {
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
    CachedView<V> cached = views.get(symbol);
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

  /** Drops the views that nobody has used since the last sweep. */
  void sweep() {
    views.entrySet().removeIf(entry -> !used.contains(entry.getKey()) && entry.getValue().isIdle());
    used.clear();
  }

  void end(Status status) {
    views.values().forEach(cached -> cached.view.end(status));
  }
}
