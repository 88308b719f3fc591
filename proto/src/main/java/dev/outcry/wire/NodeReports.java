package dev.outcry.wire;

import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.PartitionStatus;
import java.util.List;

/** What the nodes' status reports show, for gateways and clients alike. */
public final class NodeReports {
  /** Nodes report every 3 s or sooner. */
  private static final long SILENT_MS = 5000;

  private NodeReports() {}

  /** Returns whether a node has missed its reports, so that its last one cannot be relied on. */
  public static boolean isSilent(NodeStatus node) {
    return node.getSilentMs() >= SILENT_MS;
  }

  /** Returns the report of each role that the process with this name runs. */
  public static List<NodeStatus> named(List<NodeStatus> nodes, String name) {
    return nodes.stream().filter(node -> node.getName().equals(name)).toList();
  }

  /** Returns the other nodes of a node's role that are at work: heard, not draining, not faulty. */
  public static List<NodeStatus> workingPeers(List<NodeStatus> nodes, NodeStatus node) {
    return nodes.stream()
        .filter(peer -> peer.getRole() == node.getRole() && !peer.getName().equals(node.getName()))
        .filter(peer -> !isSilent(peer) && !peer.getDraining() && peer.getFault().isEmpty())
        .toList();
  }

  /** Returns what a node says of a partition, which is empty if it says nothing. */
  public static PartitionStatus partition(NodeStatus node, int partition) {
    return node.getPartitionsList().stream()
        .filter(status -> status.getPartition() == partition)
        .findFirst()
        .orElse(PartitionStatus.getDefaultInstance());
  }
}
