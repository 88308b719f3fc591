package dev.outcry.gateway.memory;

import dev.outcry.log.v1.MemoryUse;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * How a budget should be shared. Each partition gets what it has reserved, and at least a sixteenth
 * of an equal share, so that a flood in one cannot stop the others. Up to half of the rest is
 * spread evenly, and the remainder goes to those that are filling up.
 */
final class AllowancePlan {
  private static final int GUARANTEED = 16;

  /** A smaller move is not worth its commands. */
  private static final int LEAST_MOVE = 1024;

  private final long total;
  private final List<PartitionMemory> reached;
  private final long guaranteed;
  private final long available;
  private final long unheld;
  private final long needed;
  private final long free;
  private final Set<PartitionMemory> filling;

  /** Plans for the partitions that can be reached. The others keep what they have. */
  AllowancePlan(long total, List<PartitionMemory> all) {
    this.total = total;
    reached = all.stream().filter(PartitionMemory::isReached).toList();
    guaranteed = total / all.size() / GUARANTEED;
    long held = reached.stream().mapToLong(each -> holding(each, all.size())).sum();
    long kept = all.stream().mapToLong(each -> holding(each, all.size())).sum() - held;
    // Only a new round that reaches every partition can give out what none of them holds.
    available = reached.size() == all.size() ? total : Math.max(0, Math.min(held, total - kept));
    unheld = available - held;
    needed = reached.stream().mapToLong(this::need).sum();
    free = Math.max(0, available - needed);
    filling = reached.stream().filter(this::isFilling).collect(Collectors.toSet());
  }

  /** Returns what a partition may come to hold, and so no other may be given. */
  static long committed(MemoryUse use) {
    return Math.max(use.getAllowanceBytes(), use.getReservedBytes());
  }

  private long holding(PartitionMemory partition, int count) {
    return partition.use.getTotalBytes() == 0 ? total / count : committed(partition.use);
  }

  private long need(PartitionMemory partition) {
    return Math.max(guaranteed, partition.use.getReservedBytes());
  }

  private boolean isFilling(PartitionMemory partition) {
    return partition.use.getTotalBytes() != 0
        && (partition.hasUsedMuchOfItsRoom()
            || partition.room() < Math.max(leastMove(), idleRoom() / 2));
  }

  long leastMove() {
    return Math.max(1, total / LEAST_MOVE);
  }

  /** Returns the partitions that will soon refuse orders, or already do. */
  List<PartitionMemory> urgent() {
    return reached.stream()
        .filter(each -> each.hasUsedMuchOfItsRoom() || each.room() < leastMove())
        .toList();
  }

  long total() {
    return total;
  }

  List<PartitionMemory> partitions() {
    return reached;
  }

  long allowance(PartitionMemory partition) {
    if (needed > available) {
      return (long) ((double) need(partition) / needed * available);
    }
    if (filling.isEmpty()) {
      return need(partition) + free / reached.size();
    }
    long rest = free - idleRoom() * reached.size();
    return need(partition) + idleRoom() + (filling.contains(partition) ? rest / filling.size() : 0);
  }

  /** Near the end an idle partition gets less, or a busy one would be refused long before it. */
  private long idleRoom() {
    return (long) (Math.min(0.5, (double) free / total) * free / reached.size());
  }

  /** Returns whether a partition other than this one is nearly out of room. */
  boolean isAnotherShort(PartitionMemory partition) {
    return filling.stream().anyMatch(each -> !each.equals(partition) && each.room() < guaranteed);
  }

  /** Returns whether taking from some partitions would not be enough. */
  boolean needsNewRound() {
    return unheld > leastMove()
        || reached.stream().anyMatch(each -> each.use.getTotalBytes() != total);
  }

  /** Returns whether the allowances are far enough from the plan to need a transfer. */
  boolean isDue() {
    for (PartitionMemory each : reached) {
      long gain = allowance(each) - each.use.getAllowanceBytes();
      if (each.use.getTotalBytes() != total
          || (unheld < 0 && -gain > leastMove())
          || (free > 0 && filling.contains(each) && gain > leastMove())) {
        return true;
      }
    }
    return false;
  }
}
