package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.status.ClusterWatch;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Beat;
import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.ReplicaState;
import dev.outcry.matcher.link.KeptEvents;
import dev.outcry.matcher.link.Replicas;
import dev.outcry.v1.Cursor;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The replicas of the partitions that a node has been given. Only the matching thread uses it. */
final class ReplicaSet implements Replicas, AutoCloseable {
  /** Half of a producer's buffer, shared among the partitions. */
  private static final long WINDOW_BYTES = 8 << 20;

  private static final long LEAST_WINDOW_BYTES = 32 << 10;
  private static final long LARGEST_BATCH_BYTES = 256 << 10;

  final EventMemory memory;
  final Map<Integer, ReplicaManager> managers = new TreeMap<>();

  private final StatusReporter status;
  private final IntFunction<EventPosition> fed;
  private final Appender events;
  private final Recovery recovery;
  private final long windowBytes;
  private final CompletableFuture<JournalException> halted = new CompletableFuture<>();
  private boolean paced;

  /**
   * Starts with no partition.
   *
   * @param passOn is run now and then while a record makes many events
   * @param fed tells how far the public feeds have copied a partition's events
   */
  ReplicaSet(
      NodeContext node,
      Executor matching,
      Runnable passOn,
      StatusReporter status,
      IntFunction<EventPosition> fed,
      long keptEventBytes,
      RetentionPolicy retention) {
    this.status = status;
    this.fed = fed;
    windowBytes = Math.max(LEAST_WINDOW_BYTES, WINDOW_BYTES / node.journal().partitions());
    memory = new EventMemory(keptEventBytes, managers.values(), passOn);
    // The producer sets a whole batch aside for a partition, however little that has to write.
    int batchBytes = (int) Math.min(LARGEST_BATCH_BYTES, windowBytes / 2);
    events = new Appender(node.journal(), Topic.EVENTS, Map.of("batch.size", batchBytes));
    recovery = new Recovery(node, events, p -> new Replica(p, memory, retention), matching, status);
  }

  void assign(Duties duties) {
    Set<Integer> wanted = new TreeSet<>(duties.getOwnedList());
    wanted.addAll(duties.getStandbyList());
    wanted.forEach(partition -> managers.computeIfAbsent(partition, this::newManager));
    managers.forEach(
        (partition, manager) -> manager.setOwned(duties.getOwnedList().contains(partition)));
    // A stopped partition stays so until a restart, whatever the group asks later.
    managers
        .entrySet()
        .removeIf(entry -> !wanted.contains(entry.getKey()) && !entry.getValue().isHalted());
  }

  private ReplicaManager newManager(int partition) {
    return new ReplicaManager(
        partition,
        recovery,
        replica -> replica.takeOver(events, windowBytes),
        cause -> {
          status.setFault(partition, String.valueOf(cause.getMessage()));
          halted.complete(cause);
        });
  }

  /** Starts the loads and takeovers that are due. */
  void advance(long nowNs, IntPredicate askedToStandIn) {
    if (events.recover()) {
      managers.values().forEach(ReplicaManager::standBy);
    }
    ClusterWatch watch = status.watch();
    managers.forEach(
        (partition, manager) -> {
          manager.setReach(
              watch.reaches(Topic.COMMANDS, partition),
              watch.reaches(Topic.EVENTS, partition),
              watch.logEnd(partition));
          manager.setStandingIn(askedToStandIn.test(partition));
          manager.advance(fed.apply(partition).getNextNumber(), nowNs);
        });
  }

  /** Publishes events, and returns the nanoseconds until more is due. */
  long publish(long nowNs, boolean mayLinger) {
    long waitNs = Long.MAX_VALUE;
    for (ReplicaManager manager : managers.values()) {
      Replica replica = manager.replica();
      EventPublisher publisher = replica == null ? null : replica.publisher();
      if (publisher != null) {
        waitNs = Math.min(waitNs, publisher.publish(nowNs, mayLinger));
      }
    }
    return waitNs;
  }

  /** Writes a little of one snapshot, between records, and returns whether any was under way. */
  boolean stepSnapshot() {
    for (ReplicaManager manager : managers.values()) {
      Replica replica = manager.replica();
      if (replica != null && replica.snapshots().step()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the partitions that must wait for Kafka to take their events. This bounds how far the
   * topic trails what gateways have been told.
   */
  List<Integer> tooFarAhead(long nowNs) {
    long total = 0;
    for (ReplicaManager manager : managers.values()) {
      total += manager.unwrittenBytes(nowNs);
    }
    if (total <= memory.unwrittenLimit()) {
      return List.of();
    }
    long share = memory.unwrittenLimit() / managers.size();
    return managers.entrySet().stream()
        .filter(entry -> entry.getValue().unwrittenBytes(nowNs) > share)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Notes for the next beat that the node has slowed to Kafka's pace. */
  void notePaced() {
    paced = true;
  }

  @Nullable Replica replica(int partition) {
    ReplicaManager manager = managers.get(partition);
    return manager == null ? null : manager.replica();
  }

  @Override
  public @Nullable KeptEvents events(int partition) {
    Replica replica = replica(partition);
    return replica == null ? null : replica.events();
  }

  @Override
  public boolean leadTo(Cursor cursor) {
    return Objects.requireNonNull(replica(cursor.getPartition())).leadsTo(cursor);
  }

  @Override
  public Beat.Builder describe() {
    Beat.Builder beat = Beat.newBuilder().setCutFromKafka(status.watch().isLosingKafka());
    managers.forEach(
        (partition, manager) -> {
          KeptEvents kept = events(partition);
          if (kept != null && manager.isWarm()) {
            beat.addReplicas(
                ReplicaState.newBuilder()
                    .setPartition(partition)
                    .setOwner(manager.isOwned())
                    .setFirstEvent(kept.first())
                    .setNextEvent(kept.next())
                    .setPaced(paced)
                    .setPublished(
                        EventPosition.newBuilder()
                            .setOffset(fed.apply(partition).getOffset())
                            .setNextNumber(fed.apply(partition).getNextNumber())));
          }
        });
    paced = false;
    return beat;
  }

  CompletableFuture<JournalException> halted() {
    return halted;
  }

  /** Sends the events that are waiting, so that the next owner has none to make up. */
  @Override
  public void close() {
    publish(0, /* mayLinger= */ false);
    recovery.close();
    events.close();
  }
}
