package dev.outcry.gateway.memory;

import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.Allotment;
import dev.outcry.log.v1.MemoryCommand;
import dev.outcry.log.v1.MemoryUse;
import dev.outcry.log.v1.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to put a plan into effect. It lowers allowances, and then gives what it has taken to
 * other partitions, so transfers that race or stop halfway never give out too much.
 *
 * <p>One that stops halfway does lose what it took. That is found again by a transfer that starts a
 * new round. A partition obeys no round before the latest that it has joined. So if this transfer
 * was the first to bring its round to every partition, no earlier raise can still arrive, and all
 * that their answers leave of the budget is free.
 */
final class AllowanceTransfer {
  private final UnaryCallSender calls;
  private final long round;
  private final long total;
  private final Map<PartitionMemory, Long> planned = new LinkedHashMap<>();
  private final Map<PartitionMemory, MemoryUse> joined = new LinkedHashMap<>();
  private final Map<PartitionMemory, Long> owed = new LinkedHashMap<>();
  private final List<PartitionMemory> urgent;
  private final List<CompletableFuture<Result>> raises = new ArrayList<>();
  private int unanswered;
  private long free;

  /** How many partitions it has yet to bring into a new round. */
  private int unfenced;

  @SuppressWarnings("FutureReturnValueIgnored") // A call that fails has not joined.
  AllowanceTransfer(UnaryCallSender calls, long round, AllowancePlan plan, int partitions) {
    this.calls = calls;
    this.round = round;
    unfenced = partitions;
    total = plan.total();
    urgent = plan.urgent();
    for (PartitionMemory partition : plan.partitions()) {
      long bytes = plan.allowance(partition);
      planned.put(partition, bytes);
      // A busy partition is the slowest to answer, and has nothing to give.
      if (urgent.contains(partition)
          && partition.use.getRound() == round
          && partition.use.getAllowanceBytes() <= bytes) {
        joined.put(partition, partition.use);
      } else {
        unanswered++;
        partition.silent = true;
        partition
            .send(calls, MemoryCommand.newBuilder().setLower(allotment(bytes)))
            .whenComplete((result, failure) -> answered(partition, result));
      }
    }
  }

  private Allotment.Builder allotment(long bytes) {
    return Allotment.newBuilder().setRound(round).setTotalBytes(total).setBytes(bytes);
  }

  private void answered(PartitionMemory partition, @Nullable Result result) {
    partition.silent = false;
    unanswered--;
    if (result != null && result.getMemory().getAfter().getRound() == round) {
      MemoryUse before = result.getMemory().getBefore();
      MemoryUse after = result.getMemory().getAfter();
      joined.put(partition, after);
      unfenced -= before.getRound() < round ? 1 : 0;
      free += Math.max(0, AllowancePlan.committed(before) - AllowancePlan.committed(after));
      payOwed();
    }
  }

  boolean isAnswered() {
    return unanswered == 0;
  }

  /** Returns whether the partitions that cannot wait long for more have all joined. */
  boolean hasUrgentJoined() {
    return !joined.isEmpty() && joined.keySet().containsAll(urgent);
  }

  /**
   * Gives out what is free, and from now on whatever late answers add to that. The result says
   * whether there was anything to give.
   */
  CompletableFuture<Boolean> raise() {
    long unclaimed = unclaimed();
    if (unfenced == 0) {
      free =
          Math.max(0, total - joined.values().stream().mapToLong(AllowancePlan::committed).sum());
    }
    joined.forEach(
        (partition, use) -> {
          long wanted = Objects.requireNonNull(planned.get(partition)) + unclaimed / joined.size();
          // What it has reserved is its own already. Only one transfer may say so, or it gets it
          // twice.
          long own = unfenced == 0 ? Math.min(wanted, use.getReservedBytes()) : 0;
          give(partition, own - use.getAllowanceBytes());
          owed.put(partition, wanted - Math.max(own, use.getAllowanceBytes()));
        });
    payOwed();
    boolean any = !raises.isEmpty();
    return UnaryCallSender.all(List.copyOf(raises)).thenApply(results -> any);
  }

  private void payOwed() {
    for (Map.Entry<PartitionMemory, Long> each : owed.entrySet()) {
      long bytes = Math.max(0, Math.min(each.getValue(), free));
      free -= bytes;
      each.setValue(each.getValue() - bytes);
      give(each.getKey(), bytes);
    }
  }

  private void give(PartitionMemory partition, long bytes) {
    if (bytes > 0) {
      raises.add(partition.send(calls, MemoryCommand.newBuilder().setRaise(allotment(bytes))));
    }
  }

  /** Returns what was meant for partitions that have not joined, and would otherwise be lost. */
  private long unclaimed() {
    return planned.entrySet().stream()
        .filter(each -> !joined.containsKey(each.getKey()))
        .mapToLong(
            each -> Math.max(0, each.getValue() - AllowancePlan.committed(each.getKey().use)))
        .sum();
  }
}
