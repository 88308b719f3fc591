package dev.outcry.gateway.rpc;

import dev.outcry.journal.LogWriter;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.NodeStatus;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.NodeReports;
import dev.outcry.wire.Printable;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;

/** Starts and ends the draining of nodes, one at a time, on a thread that may block. */
public final class NodeDrainer implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final int POLLS = 100;

  private final NodeContext context;
  private final ClusterWatch cluster;
  private final Worker worker;

  public NodeDrainer(NodeContext context, ClusterWatch cluster) {
    this.context = context;
    this.cluster = cluster;
    worker = context.newWorker("drains");
    worker.start(() -> Duration.ofMinutes(1), () -> {});
  }

  /** Completes once the node reports the change, or fails with a gRPC status. */
  CompletableFuture<Void> setDraining(String name, boolean drain) {
    return cluster.nodes().thenRunAsync(() -> change(name, drain), worker);
  }

  private void change(String name, boolean drain) {
    List<NodeStatus> roles = NodeReports.named(nodes(), name);
    if (roles.isEmpty()) {
      throw failure(
          Status.NOT_FOUND,
          "no node is named " + Printable.quote(name) + ": 'outcry status' lists them");
    }
    roles.forEach(NodeDrainer::requireListening);
    if (drain) {
      roles.forEach(this::requireSuccessor);
    }
    tell(roles, drain);
    try {
      awaitReports(name, drain);
      if (drain) {
        // Another gateway may have drained the successor at the same moment.
        roles.forEach(this::requireSuccessor);
      }
    } catch (StatusRuntimeException e) {
      // A node that hears this late must not drain after its operator was told that it would not.
      tell(roles, false);
      throw e;
    }
  }

  private static void requireListening(NodeStatus node) {
    if (NodeReports.isSilent(node)) {
      throw refusal(
          node, "has been silent for " + node.getSilentMs() / 1000 + " s, and would not hear");
    }
    // Every release that can drain reports its heap.
    if (node.getHeapBytes() == 0) {
      throw refusal(node, "is of a release that cannot drain: stop it with SIGTERM instead");
    }
  }

  private void requireSuccessor(NodeStatus node) {
    List<NodeStatus> peers = NodeReports.workingPeers(nodes(), node);
    if (peers.isEmpty()) {
      throw refusal(node, "is the last one that can work: start another first");
    }
    for (int p = 0; p < context.journal().partitions(); p++) {
      int partition = p;
      if (NodeReports.partition(node, p).getFault().isEmpty()
          && peers.stream()
              .noneMatch(peer -> NodeReports.partition(peer, partition).getFault().isEmpty())) {
        throw refusal(
            node, "is the last one that can serve partition " + p + ": start another first");
      }
    }
  }

  private void tell(List<NodeStatus> roles, boolean drain) {
    try (LogWriter writer = context.journal().writer("drains", Map.of())) {
      writer.write(
          roles.stream()
              .map(node -> ClusterWatch.drainRecord(node.getRole(), node.getName(), drain))
              .toList());
    } catch (KafkaException e) {
      throw failure(Status.UNAVAILABLE, "cannot write to Kafka: " + e.getMessage());
    }
  }

  private void awaitReports(String name, boolean drain) {
    for (int polls = 0;
        NodeReports.named(nodes(), name).stream().anyMatch(node -> node.getDraining() != drain);
        polls++) {
      if (polls == POLLS) {
        throw failure(Status.FAILED_PRECONDITION, Printable.escape(name) + " does not answer");
      }
      context.platform().sleep(POLL);
    }
  }

  private List<NodeStatus> nodes() {
    return cluster.nodes().join();
  }

  private static StatusRuntimeException refusal(NodeStatus node, String why) {
    return failure(
        Status.FAILED_PRECONDITION,
        "the %s %s %s"
            .formatted(EnumWords.of(node.getRole()), Printable.escape(node.getName()), why));
  }

  private static StatusRuntimeException failure(Status status, String why) {
    return status.withDescription(why).asRuntimeException();
  }

  @Override
  public void close() {
    worker.close();
  }
}
