package dev.outcry.gateway.memory;

import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;

/**
 * Works out the exchange's memory budget from the nodes' reports: the least that a gateway was
 * given by its operator, or else what fits the smallest matcher's heap.
 *
 * <p>A node that has gone counts for half a minute more, or until another has taken its place.
 * Otherwise the budget could outgrow a small matcher while that restarts.
 */
final class BudgetSize {
  private static final long MIB = 1 << 20;

  /** The rest of a heap is the collector's room, and the margins that partitions allow. */
  private static final int USABLE_PERCENT = 70;

  /** Kafka's clients and all else that an idle matcher holds. */
  private static final long MATCHER_BYTES = 40 * MIB;

  private static final long MAX_KEPT_EVENT_BYTES = 48 * MIB;

  /** The other roles of a process that runs a gateway too, and its broker. */
  private static final long EXCHANGE_BYTES = 40 * MIB;

  /** A recorder's batches take a sixteenth of a heap, up to this. */
  private static final long MAX_BATCH_BYTES = 140 * MIB;

  /** A recorder has the books again, its live orders, and a row for each in a mass cancel. */
  private static final int COPIES_WITH_RECORDER = 4;

  /** From about here on pointers take eight bytes, and objects half as much again. */
  private static final long WIDE_POINTER_HEAP_BYTES = 31 * 1024 * MIB;

  private static final long MEMORY_NS = TimeUnit.SECONDS.toNanos(30);
  private static final long SILENCE_NS = TimeUnit.SECONDS.toNanos(4);

  private record NodeId(NodeRole role, String name) {}

  private record Report(NodeStatus status, long firstNs, long lastNs, boolean gone) {}

  private final Map<NodeId, Report> nodes = new HashMap<>();

  void nodeSeen(NodeStatus status, long nowNs) {
    NodeId id = new NodeId(status.getRole(), status.getName());
    Report before = nodes.get(id);
    if (!ClusterWatch.isGone(status)) {
      long heardNs = nowNs - TimeUnit.MILLISECONDS.toNanos(status.getSilentMs());
      nodes.put(id, new Report(status, before == null ? heardNs : before.firstNs, heardNs, false));
    } else if (before != null) {
      nodes.put(id, new Report(before.status, before.firstNs, before.lastNs, true));
    }
  }

  /** Returns the budget, or 0 if no matcher is known. */
  long bytes(long nowNs) {
    List<Report> all = List.copyOf(nodes.values());
    nodes
        .values()
        .removeIf(node -> nowNs - node.lastNs > MEMORY_NS || isReplaced(node, all, nowNs));
    OptionalLong fitted = least(NodeRole.NODE_ROLE_MATCHER, this::fitting);
    // A gateway that is cut off hears from nobody, and must not act on its own flag alone.
    return fitted.isEmpty()
        ? 0
        : least(NodeRole.NODE_ROLE_GATEWAY, NodeStatus::getMemoryBudgetBytes)
            .orElse(fitted.getAsLong());
  }

  private static boolean isReplaced(Report node, List<Report> all, long nowNs) {
    return (node.gone || nowNs - node.lastNs > SILENCE_NS)
        && all.stream()
            .anyMatch(
                other ->
                    other.status.getRole() == node.status.getRole() && other.firstNs > node.lastNs);
  }

  private OptionalLong least(NodeRole role, ToLongFunction<NodeStatus> bytes) {
    return nodes.values().stream()
        .map(Report::status)
        .filter(status -> status.getRole() == role)
        .mapToLong(bytes)
        .filter(each -> each > 0)
        .min();
  }

  /** Nodes of one process have one name. A released matcher reports no heap, and gives 0. */
  private long fitting(NodeStatus matcher) {
    long heap = matcher.getHeapBytes();
    long room =
        heap / 100 * USABLE_PERCENT - MATCHER_BYTES - Math.min(heap / 8, MAX_KEPT_EVENT_BYTES);
    long least = heap / 16;
    if (nodes.containsKey(new NodeId(NodeRole.NODE_ROLE_GATEWAY, matcher.getName()))) {
      room -= EXCHANGE_BYTES;
    }
    if (nodes.containsKey(new NodeId(NodeRole.NODE_ROLE_RECORDER, matcher.getName()))) {
      room = (room - Math.min(heap / 16, MAX_BATCH_BYTES)) / COPIES_WITH_RECORDER;
    }
    return Math.max(least, heap < WIDE_POINTER_HEAP_BYTES ? room : room / 3 * 2);
  }
}
