package dev.outcry.gateway.routing;

import dev.outcry.journal.directory.Directory;
import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.wire.Names;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** The directory of symbols and assets. Its futures complete on the gateway's thread. */
public interface SymbolDirectory {
  /** Returns what is known so far. */
  Directory known();

  /** Completes once every symbol that was pinned before this call is known. */
  CompletableFuture<Void> refresh();

  /** Completes once the entry's symbol or asset is pinned, or the directory is found to be full. */
  CompletableFuture<Void> pin(DirectoryEntry entry);

  /** Returns the directory, which is read again first unless it has what the caller wants. */
  default CompletableFuture<Directory> having(Predicate<Directory> wanted) {
    return wanted.test(known())
        ? CompletableFuture.completedFuture(known())
        : refresh().thenApply(done -> known());
  }

  /** Finds a symbol's partition, or {@link Directory#UNKNOWN} if it surely has none. */
  default CompletableFuture<Integer> find(String symbol) {
    return having(
            known -> known.partitionOf(symbol) != Directory.UNKNOWN || !Names.isSymbol(symbol))
        .thenApply(known -> known.partitionOf(symbol));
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
