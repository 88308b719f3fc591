package dev.outcry.sequencer;

import dev.outcry.journal.Topic;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
  private final Set<Integer> faulty = ConcurrentHashMap.newKeySet();
  private Duties published = Duties.getDefaultInstance();
  private String warning = "";
  private long clockRightAtNs;
  private boolean clockWrong;
  private volatile boolean nodeFaulty;
  private volatile boolean ready;

  /** A clock must be wrong for {@code patienceNs} to be reported. */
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
    nodeFaulty = decided && !problem.isEmpty();
    status.setFault(nodeFaulty ? problem : "");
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

  /**
   * Takes the state of a partition's writes. An overloaded machine misses probes, so a recent
   * answer to a write counts for more than they do.
   */
  void checkPartition(int partition, boolean stalled, long answeredAtNs, long nowNs) {
    boolean reaches =
        answeredAtNs > nowNs - 2 * patienceNs || status.watch().reaches(Topic.COMMANDS, partition);
    String stall = stalled ? "its writes do not get through to Kafka" : "";
    String fault = stopped.getOrDefault(partition, reaches ? stall : "Kafka does not answer it");
    status.setFault(partition, fault);
    if (fault.isEmpty()) {
      faulty.remove(partition);
    } else {
      faulty.add(partition);
    }
  }

  /** Returns whether neither the node nor the partition has a fault. Callable from any thread. */
  boolean isSound(int partition) {
    return !nodeFaulty && isReached(partition);
  }

  boolean isReached(int partition) {
    return !faulty.contains(partition);
  }

  /** Callable from any thread. */
  boolean canServe(int partition) {
    return isSound(partition) && !status.watch().isDraining();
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
      if (leads.test(p) && isSound(p)) {
        duties.addOwned(p);
      } else if (plan.getOwnedList().contains(p) || plan.getStandbyList().contains(p)) {
        duties.addStandby(p);
      }
    }
    boolean wasReady = ready;
    ready = settled && IntStream.range(0, partitions).allMatch(this::canServe);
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
