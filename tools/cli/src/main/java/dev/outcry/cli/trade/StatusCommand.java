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
import dev.outcry.wire.NodeReports;
import dev.outcry.wire.Printable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
    name = "status",
    description =
        "Show who owns each partition, and how far behind they are. Exits 1 if one cannot trade.")
public final class StatusCommand extends ExchangeCommand {
  private record Holder(String node, PartitionStatus status, String nodeFault) {
    String fault() {
      return Printable.escape(status.getFault().isEmpty() ? nodeFault : status.getFault());
    }
  }

  @Override
  void run(OutcryClient client) {
    GetClusterStatusResponse cluster = client.clusterStatus();
    TextTable nodes = new TextTable("role", "node", "state", "lag");
    for (NodeStatus node : cluster.getNodesList()) {
      long lag = node.getPartitionsList().stream().mapToLong(PartitionStatus::getLag).sum();
      nodes.row(EnumWords.of(node.getRole()), Printable.escape(node.getName()), state(node), lag);
    }
    print(nodes, "No node has spoken in the last 30 s.");
    printFaults(cluster);
    print("");
    printPartitions(cluster);
  }

  /** A node that has stepped aside no longer shows in its partitions' rows. */
  private void printFaults(GetClusterStatusResponse cluster) {
    List<String> lines = new ArrayList<>();
    for (NodeStatus node : cluster.getNodesList()) {
      Stream.concat(
              Stream.of(node.getFault()),
              node.getPartitionsList().stream().map(PartitionStatus::getFault))
          .filter(fault -> !fault.isEmpty())
          .distinct()
          .forEach(
              fault ->
                  lines.add(
                      "%s %s: %s".formatted(EnumWords.of(node.getRole()), node.getName(), fault)));
    }
    if (!lines.isEmpty()) {
      print("");
      lines.forEach(line -> print(Printable.escape(line)));
    }
  }

  private void printPartitions(GetClusterStatusResponse cluster) {
    TextTable table =
        new TextTable("partition", "sequencer", "matcher", "lag", "feed lag", "standby", "lag");
    Set<String> problems = new LinkedHashSet<>();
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
      } else {
        Stream.of(owners.get(0), sequencers.get(0))
            .map(Holder::fault)
            .filter(fault -> !fault.isEmpty())
            .forEach(problems::add);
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
          cell(owners, Holder::fault));
    }
    print("");
    print(table);
  }

  private static String state(NodeStatus node) {
    if (NodeReports.isSilent(node)) {
      return "silent for " + node.getSilentMs() / 1000 + " s";
    }
    if (node.getDraining()) {
      return "draining";
    }
    return node.getReady() ? "ready" : "not ready";
  }

  private static List<Holder> holders(
      GetClusterStatusResponse cluster, int partition, NodeRole role, Duty duty) {
    List<Holder> holders = new ArrayList<>();
    for (NodeStatus node : cluster.getNodesList()) {
      if (node.getRole() == role && !NodeReports.isSilent(node)) {
        node.getPartitionsList().stream()
            .filter(status -> status.getPartition() == partition && status.getDuty() == duty)
            .forEach(
                status ->
                    holders.add(
                        new Holder(Printable.escape(node.getName()), status, node.getFault())));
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
