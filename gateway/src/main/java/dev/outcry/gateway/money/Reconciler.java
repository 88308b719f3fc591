package dev.outcry.gateway.money;

import dev.outcry.gateway.routing.SymbolDirectory;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.Reconciliation;
import dev.outcry.log.v1.AssetHalt;
import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.LedgerQuery;
import dev.outcry.log.v1.Result;
import dev.outcry.runtime.Meters;
import dev.outcry.v1.AssetReconciliation;
import io.micrometer.core.instrument.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reconciles a live exchange, and halts on every partition an asset that has a difference.
 *
 * <p>It also checks the moves unasked, when the gateway starts and when a partition gets a new
 * sequencer. Those are the moments at which a log can turn out to have lost its tail.
 */
public final class Reconciler {
  private static final Logger LOG = LoggerFactory.getLogger(Reconciler.class);
  private static final long PAUSE_NS = TimeUnit.SECONDS.toNanos(1);
  private static final Counter DIFFERENCES =
      Meters.counter("gateway.funds.differences", "Times that an asset was found not to reconcile");

  private final UnaryCallSender calls;
  private final SymbolDirectory directory;
  private final int partitions;
  private boolean due = true;
  private boolean checking;
  private long notBeforeNs;

  Reconciler(UnaryCallSender calls, SymbolDirectory directory, int partitions) {
    this.calls = calls;
    this.directory = directory;
    this.partitions = partitions;
  }

  /** Checks the balances and the moves. It completes once any halt is in force. */
  public CompletableFuture<List<AssetReconciliation>> reconcile() {
    return reconcile(true);
  }

  void checkSoon() {
    due = true;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A check that fails is made again.
  void step(long nowNs) {
    if (due && !checking && nowNs >= notBeforeNs) {
      due = false;
      checking = true;
      notBeforeNs = nowNs + PAUSE_NS;
      reconcile(false)
          .whenComplete(
              (assets, failure) -> {
                checking = false;
                due |= failure != null;
              });
    }
  }

  private CompletableFuture<List<AssetReconciliation>> reconcile(boolean withSums) {
    return directory
        .having(known -> !known.assets().isEmpty())
        .thenCompose(
            known ->
                known.assets().isEmpty()
                    ? CompletableFuture.completedFuture(List.of())
                    : readAll(false)
                        .thenCompose(
                            earlier ->
                                readAll(withSums)
                                    .thenApply(later -> Reconciliation.of(earlier, later)))
                        .thenCompose(this::haltUnsound));
  }

  private CompletableFuture<List<List<AssetSummary>>> readAll(boolean withSums) {
    return UnaryCallSender.all(
        IntStream.range(0, partitions)
            .mapToObj(partition -> read(partition, withSums, new ArrayList<>()))
            .toList());
  }

  private CompletableFuture<List<AssetSummary>> read(
      int partition, boolean withSums, List<AssetSummary> soFar) {
    String after = soFar.isEmpty() ? "" : soFar.get(soFar.size() - 1).getAsset();
    var query = LedgerQuery.newBuilder().setAfter(after).setSums(withSums);
    return calls
        .call(partition, "", Command.newBuilder().setLedger(query))
        .thenApply(Result::getLedger)
        .thenCompose(
            page -> {
              soFar.addAll(page.getAssetsList());
              return page.getMore()
                  ? read(partition, withSums, soFar)
                  : CompletableFuture.completedFuture(soFar);
            });
  }

  private CompletableFuture<List<AssetReconciliation>> haltUnsound(
      List<AssetReconciliation> assets) {
    List<CompletableFuture<List<Result>>> halts = new ArrayList<>();
    for (AssetReconciliation asset : assets) {
      if (asset.getDifferencesCount() > 0) {
        DIFFERENCES.increment();
        LOG.error(
            "The asset {} does not reconcile, and is halted: {}",
            asset.getAsset(),
            asset.getDifferences(0));
        var halt =
            AssetHalt.newBuilder().setAsset(asset.getAsset()).setCause(asset.getDifferences(0));
        halts.add(calls.callAll(Command.newBuilder().setHaltAsset(halt)));
      }
    }
    return UnaryCallSender.all(halts).thenApply(halted -> assets);
  }
}
