package dev.outcry.gateway.routing;

import dev.outcry.journal.directory.Directory;
import dev.outcry.wire.Names;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;

/** Which partition each symbol is pinned to. Its futures complete on the gateway's thread. */
public interface SymbolDirectory {
  /** Returns what is known so far. */
  Directory known();

  /** Completes once every symbol that was pinned before this call is known. */
  CompletableFuture<Void> refresh();

  /** Completes once the symbol is pinned, or the directory is found to be full. */
  CompletableFuture<Void> pin(String symbol);

  /** Finds a symbol's partition, or {@link Directory#UNKNOWN} if it surely has none. */
  default CompletableFuture<Integer> find(String symbol) {
    int partition = known().partitionOf(symbol);
    return partition != Directory.UNKNOWN || !Names.isSymbol(symbol)
        ? CompletableFuture.completedFuture(partition)
        : refresh().thenApply(done -> known().partitionOf(symbol));
  }

  /** Finds a symbol's partition, or fails with NOT_FOUND. */
  default CompletableFuture<Integer> require(String symbol) {
    return find(symbol)
        .thenApply(
            partition -> {
              if (partition == Directory.UNKNOWN) {
                String why = Names.isSymbol(symbol) ? symbol + " is not listed" : Names.SYMBOL_RULE;
                throw Status.NOT_FOUND.withDescription(why).asRuntimeException();
              }
              return partition;
            });
  }
}
