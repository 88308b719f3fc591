package dev.outcry.sequencer;

import dev.outcry.journal.Topic;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says what is wrong with a sequencer, in its log, its readiness and its status reports. */
final class SequencerHealth {
  private static final Logger LOG = LoggerFactory.getLogger(SequencerHealth.class);

  private final StatusReporter status;
  private final int partitions;
  private final long patienceNs;
  private final Map<Integer, String> stopped = new HashMap<>();
  private Duties published = Duties.getDefaultInstance();
  private String warning = "";
  private long clockRightAtNs;
  private boolean clockWrong;
  private volatile boolean ready;

  /** A clock must be wrong for {@code patienceNs} to be reported, and a write stalled for twice. */
  SequencerHealth(StatusReporter status, int partitions, long patienceNs) {
    this.status = status;
    this.partitions = partitions;
    this.patienceNs = patienceNs;
  }

  /**
   * Takes what is wrong with the node as a whole.
   *
   * @param clockError empty if there is none
   * @param decided false to log a clock's error, but not to count it as this node's fault
   */
  void checkNode(String clockError, boolean decided, Optional<String> cutOffGateway, long nowNs) {
    // After a pause the other clocks seem to be behind, until they have been read again.
    clockRightAtNs = clockError.isEmpty() ? nowNs : clockRightAtNs;
    clockWrong = nowNs - clockRightAtNs > patienceNs;
    String problem =
        clockWrong
            ? clockError
            : cutOffGateway.map(name -> "gateway " + name + " cannot reach it").orElse("");
    if (!problem.equals(warning) && !problem.isEmpty()) {
      LOG.warn("This sequencer steps aside: {}", problem);
    } else if (!problem.equals(warning)) {
      LOG.info("It is no longer true of this sequencer that {}", warning);
    }
    warning = problem;
    status.setFault(decided ? problem : "");
  }

  boolean knowsClockIsWrong() {
    return clockWrong;
  }

  /** Gives a partition a fault that lasts until a restart. */
  void stop(int partition, String cause) {
    LOG.error("Partition {} has stopped: {}", partition, cause);
    stopped.put(partition, "partition " + partition + " has stopped: " + cause);
  }

  boolean isStopped(int partition) {
    return stopped.containsKey(partition);
  }

  void checkPartition(int partition, long stalledNs) {
    String stall = stalledNs > 2 * patienceNs ? "its writes do not get through to Kafka" : "";
    status.setFault(
        partition,
        stopped.getOrDefault(partition, reaches(partition) ? stall : "Kafka does not answer it"));
  }

  boolean reaches(int partition) {
    return status.watch().reaches(Topic.COMMANDS, partition);
  }

  /**
   * Reports as the owner of what the sequencer really leads, whatever the group has planned.
   *
   * @param settled whether it has started, and may stamp
   */
  void publish(Duties plan, IntPredicate leads, boolean settled) {
    Duties.Builder duties = Duties.newBuilder();
    for (int p = 0; p < partitions; p++) {
      // A drained node owns its partitions until they are taken, since the operator waits for that.
      boolean works = status.canServe(p) || (status.watch().isDraining() && reaches(p));
      if (leads.test(p) && works) {
        duties.addOwned(p);
      } else if (plan.getOwnedList().contains(p) || plan.getStandbyList().contains(p)) {
        duties.addStandby(p);
      }
    }
    boolean wasReady = ready;
    ready = settled && IntStream.range(0, partitions).allMatch(status::canServe);
    if (ready != wasReady || !duties.build().equals(published)) {
      published = duties.build();
      status.assigned(published);
    }
  }

  /** Callable from any thread. */
  boolean isReady() {
    return ready;
  }
}
