package dev.outcry.gateway;

import dev.outcry.gateway.delivery.LiveEvents;
import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.journal.directory.Directory;
import dev.outcry.log.AssetListings;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.DirectoryEntry;
import dev.outcry.log.v1.Result;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import io.grpc.Status;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lists assets and instruments. Neither can ever be unpinned, so terms must be checked first. */
public final class Listings {
  private final SymbolDirectory directory;
  private final UnaryCallSender calls;
  private final LiveEvents live;

  Listings(SymbolDirectory directory, UnaryCallSender calls, LiveEvents live) {
    this.directory = directory;
    this.calls = calls;
    this.live = live;
  }

  public CompletableFuture<Void> list(Asset asset) {
    // A gateway that has just started may not have read the rules yet. Any answer comes after them.
    CompletableFuture<?> caughtUp =
        hasRulesForMoney()
            ? CompletableFuture.completedFuture(null)
            : calls.callAll(Command.newBuilder());
    return caughtUp
        .thenCompose(
            done -> {
              if (!hasRulesForMoney()) {
                throw Status.FAILED_PRECONDITION
                    .withDescription(
                        "assets need version 2 of the rules: finish upgrading the sequencers")
                    .asRuntimeException();
              }
              return pin(DirectoryEntry.newBuilder().setAsset(asset).build(), "assets");
            })
        .thenAccept(
            known -> {
              Asset listed = Objects.requireNonNull(known.assets().get(asset.getCode()));
              require(() -> AssetListings.requireSameScale(listed, asset));
            });
  }

  /** Runs a command that holds a listing. */
  public CompletableFuture<Result> list(Command.Builder command) {
    Instrument terms = command.getListing().getInstrument();
    var entry = DirectoryEntry.newBuilder().setSymbol(terms.getSymbol()).setQuote(terms.getQuote());
    return directory
        .having(
            known ->
                Stream.of(terms.getBase(), terms.getQuote())
                    .allMatch(code -> code.isEmpty() || known.assets().containsKey(code)))
        .thenCompose(
            known -> {
              require(() -> AssetListings.requireListed(terms, known.assets()));
              return pin(entry.build(), "symbols");
            })
        .thenCompose(known -> calls.call(terms.getSymbol(), command));
  }

  /** Money needs rules 2. Events name no version, but they have a timeline only under that one. */
  private boolean hasRulesForMoney() {
    return IntStream.range(0, live.partitions()).allMatch(p -> live.cursor(p).getTimeline() != 0);
  }

  private CompletableFuture<Directory> pin(DirectoryEntry entry, String kind) {
    return directory
        .pin(entry)
        .thenApply(
            done -> {
              if (!directory.known().has(entry)) {
                throw Status.RESOURCE_EXHAUSTED
                    .withDescription("the exchange has as many " + kind + " as it may")
                    .asRuntimeException();
              }
              return directory.known();
            });
  }

  private static void require(Runnable check) {
    try {
      check.run();
    } catch (IllegalArgumentException e) {
      throw Status.FAILED_PRECONDITION.withDescription(e.getMessage()).asRuntimeException();
    }
  }
}
