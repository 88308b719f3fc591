package dev.outcry.gateway.market;

import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.log.v1.View;
import io.grpc.Status;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * The views of one kind, by symbol. A view is built on first use, from a snapshot that the matcher
 * is asked to publish. A gateway therefore starts at once, and holds only what is watched.
 */
public final class ViewCache<V extends LiveView<?>> {
  private final View kind;
  private final Supplier<V> factory;
  private final SymbolDirectory symbols;
  private final UnaryCallSender calls;
  private final Map<String, CachedView<V>> views = new HashMap<>();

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
    cached.used = true;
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
    views
        .values()
        .removeIf(
            cached -> !cached.used && cached.loaded.isDone() && !cached.view.hasSubscribers());
    views.values().forEach(cached -> cached.used = false);
  }

  void end(Status status) {
    views.values().forEach(cached -> cached.view.end(status));
  }

  private static final class CachedView<V> {
    final V view;
    final CompletableFuture<V> loaded;
    boolean used;

    CachedView(V view, CompletableFuture<V> loaded) {
      this.view = view;
      this.loaded = loaded;
    }
  }
}
