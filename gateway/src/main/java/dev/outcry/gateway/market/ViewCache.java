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
 * The views of one kind, by symbol. Each is made when first wanted, from a snapshot that the
 * matcher is asked to publish, so a gateway starts at once and pays only for what is watched.
 */
public final class ViewCache<V extends LiveView<?>> {
  private final View kind;
  private final Supplier<V> factory;
  private final SymbolDirectory symbols;
  private final UnaryCallSender calls;
  private final Map<String, Held<V>> views = new HashMap<>();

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
    Held<V> held = views.get(symbol);
    if (held == null || held.loaded.isCompletedExceptionally()) {
      V view = factory.get();
      Command.Builder publish = Command.newBuilder().setPublish(kind);
      held = new Held<>(view, calls.call(partition, symbol, publish).thenApply(done -> view));
      views.put(symbol, held);
    }
    held.used = true;
    return held.loaded;
  }

  void apply(MarketEvents events) {
    Held<V> held = views.get(events.getSymbol());
    if (held != null) {
      held.view.apply(events);
    }
  }

  /** Drops the views that nobody has used since the last sweep. */
  void sweep() {
    views
        .values()
        .removeIf(held -> !held.used && held.loaded.isDone() && !held.view.hasSubscribers());
    views.values().forEach(held -> held.used = false);
  }

  void end(Status status) {
    views.values().forEach(held -> held.view.end(status));
  }

  private static final class Held<V> {
    final V view;
    final CompletableFuture<V> loaded;
    boolean used;

    Held(V view, CompletableFuture<V> loaded) {
      this.view = view;
      this.loaded = loaded;
    }
  }
}
