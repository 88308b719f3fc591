package dev.outcry.gateway;

import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.Formats;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.v1.GetClusterStatusResponse;
import dev.outcry.v1.NodeStatus;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The cluster's status, read from Kafka at most twice a second however many ask. */
public final class ClusterStatusCache implements AutoCloseable {
  /** A node that has been silent for longer than this is left out. */
  private static final Duration MEMORY = Duration.ofSeconds(30);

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

  public CompletableFuture<GetClusterStatusResponse> get() {
    long nowNs = node.platform().monotonicNs();
    if (latest == null || (latest.isDone() && nowNs - askedAtNs > FRESH_NS)) {
      latest = new CompletableFuture<>();
      askedAtNs = nowNs;
      calls.run(this::read, latest::complete, latest::completeExceptionally);
    }
    return latest;
  }

  /** Reads what each node's {@link StatusReporter} last published. */
  private GetClusterStatusResponse read() {
    TopicPartition topic = Topic.NODES.partition(0);
    long nowMs = TimeUnit.NANOSECONDS.toMillis(node.platform().wallClockNs());
    long end = scanner.end(topic);
    Map<String, NodeStatus> latest = new TreeMap<>();
    scanner.scan(
        topic,
        scanner.firstSince(topic, nowMs - MEMORY.toMillis()).orElse(end),
        end,
        record -> {
          NodeStatus status =
              Formats.parse(NodeStatus.parser(), record.value(), Topic.NODES, record.offset());
          long silentMs = Math.max(0, nowMs - record.timestamp());
          latest.put(
              new String(record.key(), StandardCharsets.UTF_8),
              status.toBuilder().setSilentMs(silentMs).build());
          return true;
        });
    return GetClusterStatusResponse.newBuilder()
        .setPartitions(node.journal().partitions())
        .addAllNodes(latest.values().stream().filter(last -> !last.getName().isEmpty()).toList())
        .build();
  }

  @Override
  public void close() {
    calls.close();
  }
}
