package dev.outcry.gateway.memory;

import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.routing.UnaryCallSender;
import dev.outcry.log.v1.MemoryCommand;
import dev.outcry.log.v1.MemoryUse;
import dev.outcry.v1.Duty;
import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.PartitionStatus;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the partitions' allowances within the memory budget, and moves what is free to where it is
 * needed. It learns their use from the events' headers, and writes to the log only when something
 * must change. Every gateway runs one, and keeps out of the way while another is at work.
 */
public final class MemoryBalancer {
  /** Is told each partition's use and allowance. */
  @FunctionalInterface
  public interface Listener {
    void memoryUsed(int partition, long bytes, long allowanceBytes);
  }

  private static final Logger LOG = LoggerFactory.getLogger(MemoryBalancer.class);
  private static final long CHECK_NS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long SIZE_CHECK_NS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final long GIVE_WAY_NS = TimeUnit.MILLISECONDS.toNanos(300);
  private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(1);
  private static final long URGENT_PATIENCE_NS = TimeUnit.MILLISECONDS.toNanos(40);

  /** The least time between requests for a snapshot. It doubles while none gets stored. */
  private static final long SNAPSHOT_NS = TimeUnit.SECONDS.toNanos(1);

  private static final int MAX_DOUBLINGS = 6;

  /** A partition is asked for a snapshot once that would free a sixteenth of the budget. */
  private static final int WORTH_A_SNAPSHOT = 16;

  /** A round's low bits are random, so that one of two that start together wins everywhere. */
  private static final long TIE_BITS = 0xFFF;

  private final UnaryCallSender calls;
  private final LongSupplier nonces;
  private final List<PartitionMemory> partitions;
  private final BudgetSize size = new BudgetSize();
  private Listener listener = (partition, bytes, allowanceBytes) -> {};
  private @Nullable AllowanceTransfer lowering;
  private @Nullable CompletableFuture<Boolean> raising;
  private boolean changed;
  private long budget;
  private long highestRound;
  private long nowNs;
  private long checkAtNs;
  private long sizeAtNs;
  private long raiseBudgetAtNs;
  private long transferAtNs;
  private long giveUpAtNs;

  public MemoryBalancer(UnaryCallSender calls, int count, LongSupplier nonces) {
    this.calls = calls;
    this.nonces = nonces;
    partitions = IntStream.range(0, count).mapToObj(PartitionMemory::new).toList();
  }

  public void reportTo(Listener next) {
    listener = next;
  }

  public void read(EventRecord record) {
    if (record.header().hasMemory()) {
      MemoryUse use = record.header().getMemory();
      changed = true;
      highestRound = Math.max(highestRound, use.getRound());
      if (partitions.get(record.partition()).update(use) && isIdle()) {
        transferAtNs = Math.max(transferAtNs, nowNs + GIVE_WAY_NS);
      }
    }
  }

  private boolean isIdle() {
    return lowering == null && raising == null;
  }

  public void nodeSeen(NodeStatus report, long timeNs) {
    size.nodeSeen(report, timeNs);
    for (PartitionStatus status : report.getPartitionsList()) {
      if (status.getSnapshotOffset() > 0
          && status.getDuty() == Duty.DUTY_OWNER
          && Integer.compareUnsigned(status.getPartition(), partitions.size()) < 0) {
        partitions.get(status.getPartition()).storedSnapshot = status.getSnapshotOffset();
        changed = true;
      }
    }
  }

  public void step(long timeNs) {
    nowNs = timeNs;
    if (nowNs >= sizeAtNs) {
      sizeAtNs = nowNs + SIZE_CHECK_NS;
      updateBudget();
      partitions.forEach(
          each ->
              listener.memoryUsed(
                  each.number, each.use.getUsedBytes(), each.use.getAllowanceBytes()));
      changed = true;
    }
    advanceTransfer();
    if (changed && nowNs >= checkAtNs && budget != 0 && isIdle()) {
      changed = false;
      checkAtNs = nowNs + CHECK_NS;
      AllowancePlan plan = new AllowancePlan(budget, partitions);
      plan.partitions().forEach(each -> freeReserve(each, plan));
      if (nowNs >= transferAtNs && plan.isDue()) {
        if (plan.needsNewRound()) {
          highestRound = (highestRound | TIE_BITS) + 1 + (nonces.getAsLong() & TIE_BITS);
        }
        lowering = new AllowanceTransfer(calls, highestRound, plan, partitions.size());
        giveUpAtNs = nowNs + PATIENCE_NS;
      }
    }
  }

  /** A budget that is in force rises only after a while, in which a smaller matcher may report. */
  private void updateBudget() {
    long wanted = size.bytes(nowNs);
    long inForce =
        partitions.stream()
            .map(each -> each.use)
            .max(Comparator.comparingLong(MemoryUse::getRound))
            .orElseThrow()
            .getTotalBytes();
    boolean rises = inForce != 0 && wanted > inForce;
    if (!rises) {
      raiseBudgetAtNs = nowNs + PATIENCE_NS;
    }
    long next = wanted == 0 || (rises && nowNs < raiseBudgetAtNs) ? inForce : wanted;
    if (next != budget && next != inForce) {
      LOG.info("The memory budget becomes {} MB", next / 1_000_000);
    }
    budget = next;
  }

  private void advanceTransfer() {
    if (lowering != null && lowering.hasUrgentJoined()) {
      giveUpAtNs = Math.min(giveUpAtNs, nowNs + URGENT_PATIENCE_NS);
    }
    if (lowering != null && (lowering.isAnswered() || nowNs >= giveUpAtNs)) {
      raising = lowering.raise().exceptionally(failure -> false);
      lowering = null;
      giveUpAtNs = nowNs + PATIENCE_NS;
    }
    if (raising != null && (raising.isDone() || nowNs >= giveUpAtNs)) {
      if (!raising.getNow(true)) {
        transferAtNs = nowNs + GIVE_WAY_NS;
      }
      raising = null;
    }
  }

  /** What a partition has freed stays reserved until it hears that a later snapshot is stored. */
  @SuppressWarnings("FutureReturnValueIgnored") // After a failure it is sent again.
  private void freeReserve(PartitionMemory partition, AllowancePlan plan) {
    if (partition.askedAboutSnapshot) {
      return;
    }
    MemoryUse use = partition.use;
    long freed = use.getReservedBytes() - use.getUsedBytes();
    MemoryCommand.Builder command = MemoryCommand.newBuilder();
    if (use.getAwaitedSnapshot() != 0 && partition.storedSnapshot >= use.getAwaitedSnapshot()) {
      partition.unstoredSnapshots = 0;
      partition.snapshotAtNs = Math.min(partition.snapshotAtNs, nowNs + SNAPSHOT_NS);
      command.setStoredSnapshot(partition.storedSnapshot);
    } else if (nowNs >= partition.snapshotAtNs
        && (freed > budget / WORTH_A_SNAPSHOT
            || (freed > plan.leastMove() && plan.isAnotherShort(partition)))) {
      partition.snapshotAtNs =
          nowNs + (SNAPSHOT_NS << Math.min(partition.unstoredSnapshots++, MAX_DOUBLINGS));
      command.setTakeSnapshot(true);
    } else {
      return;
    }
    partition.askedAboutSnapshot = true;
    partition
        .send(calls, command)
        .whenComplete((result, failure) -> partition.askedAboutSnapshot = false);
  }
}
