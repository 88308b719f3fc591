package dev.outcry.recorder;

import dev.outcry.journal.NodeContext;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.runtime.Platform;
import dev.outcry.v1.Duty;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.PartitionStatus;
import dev.outcry.wire.NodeReports;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/**
 * Says when a recorder cannot work, so that its partitions move, and when it could take some. It
 * runs on the recorder's main thread.
 *
 * <p>Moving a partition costs a replay, and gains nothing when the database is down for all. But
 * recorders notice an outage, and its end, seconds apart. So one that is offered partitions takes
 * them only after a check that it makes a little later, and not just after an outage of its own.
 */
final class RecorderHealth {
  private static final long CHECK_NS = TimeUnit.SECONDS.toNanos(1);
  private static final long OFFER_NS = TimeUnit.MILLISECONDS.toNanos(1500);

  /** Longer than another recorder's attempt to connect, and its pause before the next. */
  private static final long RECOVERY_NS = TimeUnit.SECONDS.toNanos(7);

  /** A fault that is this recorder's alone comes back when it is next given the partition. */
  private static final long FORGET_FAULT_NS = TimeUnit.MINUTES.toNanos(1);

  private record Fault(String cause, long atNs) {}

  private final Platform platform;
  private final int partitions;
  private final StatusReporter status;
  private final BatchWriter writer;
  private final BiConsumer<Integer, Boolean> setWarm;

  /** The faults that this recorder last had in partitions, whether or not it still owns them. */
  private final Map<Integer, Fault> faults = new HashMap<>();

  private List<Integer> offered = List.of();
  private long acceptAtNs;
  private long checkAtNs;
  private boolean accepted;

  RecorderHealth(
      NodeContext node,
      StatusReporter status,
      BatchWriter writer,
      BiConsumer<Integer, Boolean> setWarm) {
    platform = node.platform();
    partitions = node.journal().partitions();
    this.status = status;
    this.writer = writer;
    this.setWarm = setWarm;
    acceptAtNs = platform.monotonicNs();
    checkAtNs = acceptAtNs;
  }

  /** Takes the partitions that the group would move here. */
  void offer(List<Integer> incoming) {
    if (!incoming.equals(offered)) {
      setAccepted(false);
      offered = incoming;
      acceptNoSoonerThan(OFFER_NS);
    }
  }

  /** Forgets an old fault in a partition that another recorder now records. */
  void peerSeen(NodeStatus report) {
    if (report.getRole() == NodeRole.NODE_ROLE_RECORDER && report.getReady()) {
      faults
          .entrySet()
          .removeIf(
              fault -> {
                PartitionStatus theirs = NodeReports.partition(report, fault.getKey());
                return theirs.getDuty() == Duty.DUTY_OWNER
                    && theirs.getFault().isEmpty()
                    && platform.monotonicNs() - fault.getValue().atNs >= FORGET_FAULT_NS;
              });
    }
  }

  void step(long nowNs, Map<Integer, PartitionDuty> duties) {
    report(nowNs, duties);
    if (!writer.outage().isEmpty()) {
      setAccepted(false);
      acceptNoSoonerThan(RECOVERY_NS);
    }
    boolean mayAccept = !offered.isEmpty() && !accepted && nowNs - acceptAtNs >= 0;
    // An owner's own calls show whether the database works.
    if ((mayAccept || duties.isEmpty()) && writer.isIdle() && nowNs - checkAtNs >= 0) {
      checkAtNs = nowNs + CHECK_NS;
      List<Integer> checkedFor = offered;
      writer.check(
          works -> {
            if (works && mayAccept && checkedFor.equals(offered)) {
              setAccepted(true);
            }
          });
    }
  }

  private void report(long nowNs, Map<Integer, PartitionDuty> duties) {
    status.setFault(writer.outage());
    for (int partition = 0; partition < partitions; partition++) {
      PartitionDuty duty = duties.get(partition);
      if (duty != null && duty.fault.isEmpty()) {
        faults.remove(partition);
      } else if (duty != null) {
        faults.put(partition, new Fault(duty.fault, nowNs));
      }
      Fault fault = faults.get(partition);
      boolean cutOff = duty != null && !writer.outage().isEmpty();
      status.setFault(partition, cutOff ? writer.outage() : fault == null ? "" : fault.cause);
    }
  }

  private void acceptNoSoonerThan(long waitNs) {
    long atNs = platform.monotonicNs() + waitNs;
    acceptAtNs = atNs - acceptAtNs > 0 ? atNs : acceptAtNs;
  }

  private void setAccepted(boolean value) {
    accepted = value;
    offered.forEach(partition -> setWarm.accept(partition, value));
  }
}
