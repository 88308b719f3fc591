package dev.outcry.gateway;

import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.kafka.KafkaJournal;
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

  private final BlockingCalls<LogScanner> errands;
  private final int partitions;
  private @Nullable CompletableFuture<GetClusterStatusResponse> latest;
  private long askedAtNs;

  ClusterStatusCache(KafkaJournal journal, Executor loop, CompletableFuture<Void> node) {
    partitions = journal.partitions();
    errands =
        new BlockingCalls<>("cluster", LogScanner.ofAll(journal), LogScanner::close, loop, node);
  }

  @Override
  public CompletableFuture<GetClusterStatusResponse> get() {
    if (latest == null || (latest.isDone() && System.nanoTime() - askedAtNs > FRESH_NS)) {
      latest = new CompletableFuture<>();
      askedAtNs = System.nanoTime();
      errands.run(
          scanner -> ClusterStatus.read(scanner, partitions),
          latest::complete,
          latest::completeExceptionally);
    }
    return latest;
  }

  @Override
  public void close() {
    errands.close();
  }
}
