package dev.outcry.journal.status;

import dev.outcry.journal.Formats;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.v1.GetClusterStatusResponse;
import dev.outcry.v1.NodeStatus;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;

/** Reads what the nodes have lately published through their {@link StatusReporter}s. */
public final class ClusterStatus {
  private static final Duration MEMORY = Duration.ofSeconds(30);

  private ClusterStatus() {}

  public static GetClusterStatusResponse read(LogScanner scanner, int partitions, long nowNs) {
    TopicPartition topic = Topic.NODES.partition(0);
    long nowMs = TimeUnit.NANOSECONDS.toMillis(nowNs);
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
        .setPartitions(partitions)
        .addAllNodes(latest.values().stream().filter(node -> !node.getName().isEmpty()).toList())
        .build();
  }
}
