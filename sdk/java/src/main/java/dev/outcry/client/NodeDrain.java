package dev.outcry.client;

import dev.outcry.v1.AdminServiceGrpc;
import dev.outcry.v1.DrainNodeRequest;
import dev.outcry.v1.Duty;
import dev.outcry.v1.GetClusterStatusResponse;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.NodeReports;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;

/** Drains one node, and watches the cluster's status until the others have its work. */
record NodeDrain(OutcryClient client, String name) {
  private static final long POLL_MS = 200;

  void request(boolean undo) {
    try {
      client.calls.call(
          AdminServiceGrpc.getDrainNodeMethod(),
          DrainNodeRequest.newBuilder().setName(name).setUndo(undo).build());
    } catch (OutcryException e) {
      if (e.code() == Status.Code.UNIMPLEMENTED) {
        throw new OutcryException(
            e.code(), "the gateway is of a release that cannot drain nodes", e);
      }
      throw e;
    }
  }

  void awaitIdle(Duration patience) {
    long startNs = System.nanoTime();
    String work;
    do {
      try {
        // Pausing first also gives a gateway's last calls the time to end.
        Thread.sleep(POLL_MS);
      } catch (InterruptedException e) {
        throw OutcryException.interrupted(e);
      }
      work = remainingWork(client.clusterStatus());
    } while (!work.isEmpty()
        && Duration.ofNanos(System.nanoTime() - startNs).compareTo(patience) < 0);
    if (!work.isEmpty()) {
      throw new OutcryException(
          Status.Code.DEADLINE_EXCEEDED,
          name + " goes on draining, and is not yet safe to stop: " + work);
    }
  }

  /** Returns the first reason not to stop the node, or nothing. */
  private String remainingWork(GetClusterStatusResponse cluster) {
    List<NodeStatus> roles = NodeReports.named(cluster.getNodesList(), name);
    if (roles.isEmpty() || !roles.stream().allMatch(NodeStatus::getDraining)) {
      throw new OutcryException(
          Status.Code.ABORTED, name + " has stopped, or its drain was undone");
    }
    for (NodeStatus node : roles) {
      String role = EnumWords.of(node.getRole());
      List<NodeStatus> peers = NodeReports.workingPeers(cluster.getNodesList(), node);
      if (peers.isEmpty()) {
        return "no other " + role + " is at work";
      }
      for (int p = 0;
          p < cluster.getPartitions() && node.getRole() != NodeRole.NODE_ROLE_GATEWAY;
          p++) {
        int partition = p;
        if (owns(node, p)
            || peers.stream().noneMatch(peer -> owns(peer, partition) && isCaughtUp(peer))) {
          return "no other " + role + " has taken over partition " + p;
        }
      }
    }
    return "";
  }

  private static boolean owns(NodeStatus node, int partition) {
    return NodeReports.partition(node, partition).getDuty() == Duty.DUTY_OWNER;
  }

  /** A node with a fault in one partition is never ready, though it serves the others. */
  private static boolean isCaughtUp(NodeStatus node) {
    return node.getReady()
        || node.getPartitionsList().stream().anyMatch(status -> !status.getFault().isEmpty());
  }
}
