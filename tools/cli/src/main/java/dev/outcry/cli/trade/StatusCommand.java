package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.client.OutcryClient;
import dev.outcry.replay.print.TextTable;
import dev.outcry.v1.Duty;
import dev.outcry.v1.GetClusterStatusResponse;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.PartitionStatus;
import dev.outcry.wire.EnumWords;
import dev.outcry.wire.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(
    name = "status",
    description =
        "Show who owns each partition, and how far behind they are. Exits 1 if one cannot trade.")
public final class StatusCommand extends ExchangeCommand {
  /** A node that has not reported for this long is silent. They report every 3 s or sooner. */
  private static final long SILENT_MS = 5000;

  private record Holder(String node, PartitionStatus status) {}

  @Override
  void run(OutcryClient client) {
    GetClusterStatusResponse cluster = client.clusterStatus();
    TextTable nodes = new TextTable("role", "node", "state", "lag");
    for (NodeStatus node : cluster.getNodesList()) {
      long lag = node.getPartitionsList().stream().mapToLong(PartitionStatus::getLag).sum();
      nodes.row(EnumWords.of(node.getRole()), node.getName(), state(node), lag);
    }
    print(nodes, "No node has spoken in the last 30 s.");
    print("");
    printPartitions(cluster);
  }

  private void printPartitions(GetClusterStatusResponse cluster) {
    TextTable table =
        new TextTable("partition", "sequencer", "matcher", "lag", "feed lag", "standby", "lag");
    List<String> problems = new ArrayList<>();
    for (int p = 0; p < cluster.getPartitions(); p++) {
      List<Holder> sequencers = holders(cluster, p, NodeRole.NODE_ROLE_SEQUENCER, Duty.DUTY_OWNER);
      List<Holder> owners = holders(cluster, p, NodeRole.NODE_ROLE_MATCHER, Duty.DUTY_OWNER);
      List<Holder> standbys = holders(cluster, p, NodeRole.NODE_ROLE_MATCHER, Duty.DUTY_STANDBY);
      table.row(
          p,
          cell(sequencers, Holder::node),
          cell(owners, Holder::node),
          cell(owners, h -> h.status.getLag()),
          cell(owners, h -> h.status.getFeedLag()),
          cell(standbys, Holder::node),
          cell(standbys, h -> h.status.getLag()));
      if (sequencers.isEmpty() || owners.isEmpty()) {
        problems.add("partition " + p + " has no " + (owners.isEmpty() ? "matcher" : "sequencer"));
      } else if (!owners.get(0).status.getFault().isEmpty()) {
        problems.add(owners.get(0).status.getFault());
      }
    }
    print(table);
    if (cluster.getNodesList().stream().anyMatch(n -> n.getRole() == NodeRole.NODE_ROLE_RECORDER)) {
      printRecorders(cluster);
    }
    if (!problems.isEmpty()) {
      throw Failure.failed(String.join("; ", problems));
    }
  }

  /** Trading goes on without a recorder, so nothing here changes the exit status. */
  private void printRecorders(GetClusterStatusResponse cluster) {
    TextTable table = new TextTable("recorder", "partition", "lag", "fault");
    for (int p = 0; p < cluster.getPartitions(); p++) {
      List<Holder> owners = holders(cluster, p, NodeRole.NODE_ROLE_RECORDER, Duty.DUTY_OWNER);
      table.row(
          cell(owners, Holder::node),
          p,
          cell(owners, h -> h.status.getLag()),
          cell(owners, h -> Printable.escape(h.status.getFault())));
    }
    print("");
    print(table);
  }

  private static String state(NodeStatus node) {
    if (node.getSilentMs() >= SILENT_MS) {
      return "silent for " + node.getSilentMs() / 1000 + " s";
    }
    return node.getReady() ? "ready" : "not ready";
  }

  private static List<Holder> holders(
      GetClusterStatusResponse cluster, int partition, NodeRole role, Duty duty) {
    List<Holder> holders = new ArrayList<>();
    for (NodeStatus node : cluster.getNodesList()) {
      if (node.getRole() == role && node.getSilentMs() < SILENT_MS) {
        node.getPartitionsList().stream()
            .filter(status -> status.getPartition() == partition && status.getDuty() == duty)
            .forEach(status -> holders.add(new Holder(node.getName(), status)));
      }
    }
    return holders;
  }

  /** Lists every holder, since during a handover two nodes may report the same partition. */
  private static String cell(List<Holder> holders, Function<Holder, Object> field) {
    return holders.isEmpty()
        ? "-"
        : holders.stream().map(field).map(String::valueOf).collect(Collectors.joining(","));
  }
}
