package dev.outcry.gateway;

import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.status.ClusterStatus;
import dev.outcry.v1.GetClusterStatusResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The cluster's status, read from Kafka at most twice a second however many ask. */
final class ClusterStatusCache
    implements Supplier<CompletableFuture<GetClusterStatusResponse>>, AutoCloseable {
  private static final long FRESH_NS = Duration.ofMillis(500).toNanos();

  private final NodeContext node;
  private final LogScanner scanner;
  private final BlockingCalls calls;
  private @Nullable CompletableFuture<GetClusterStatusResponse> latest;
  private long askedAtNs;

  ClusterStatusCache(NodeContext node, Executor loop) {
    this.node = node;
    scanner = node.journal().scanner();
    calls = new BlockingCalls(node, "cluster", loop, scanner::close);
  }

  @Override
  public CompletableFuture<GetClusterStatusResponse> get() {
    long nowNs = node.platform().monotonicNs();
    if (latest == null || (latest.isDone() && nowNs - askedAtNs > FRESH_NS)) {
      latest = new CompletableFuture<>();
      askedAtNs = nowNs;
      calls.run(
          () ->
              ClusterStatus.read(
                  scanner, node.journal().partitions(), node.platform().wallClockNs()),
          latest::complete,
          latest::completeExceptionally);
    }
    return latest;
  }

  @Override
  public void close() {
    calls.close();
  }
}
