package dev.outcry.matcher.node;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.PartitionStatus;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The matching thread. It reads the commands of a node's partitions into their replicas. */
final class MatchingLoop implements AutoCloseable {
  private static final Duration IDLE_WAIT = Duration.ofMillis(500);

  private final Worker worker;
  private final LogTail commands;
  private final StatusReporter status;
  private final Runnable sampleLag;
  private final Appender events;
  private final Recovery recovery;
  private final IntToLongFunction eventsFed;
  private final BiConsumer<Integer, Boolean> setWarm;
  private final Map<Integer, ReplicaManager> managers = new TreeMap<>();
  private final Map<Integer, Replica> reading = new HashMap<>();
  private final Map<Integer, LogMark> published = new ConcurrentHashMap<>();
  private final CompletableFuture<JournalException> halted = new CompletableFuture<>();
  private boolean assigned;
  private volatile boolean ready;

  /**
   * Starts with no partition.
   *
   * @param eventsFed tells how many of a partition's events the public feeds have passed
   * @param setWarm is told whether each partition could be served at once
   */
  MatchingLoop(
      NodeContext node,
      StatusReporter status,
      IntToLongFunction eventsFed,
      BiConsumer<Integer, Boolean> setWarm,
      long keptEventBytes,
      RetentionPolicy retention) {
    this.eventsFed = eventsFed;
    this.setWarm = setWarm;
    this.status = status;
    Journal journal = node.journal();
    // A newly assigned partition is not read until the waiting fetch returns, so keep that short.
    commands = journal.lowLatencyTail(Topic.COMMANDS, "commands", journal.timing().heartbeatMs());
    sampleLag = status.lagSampler(commands, PartitionStatus.Builder::setLag);
    events = new Appender(journal, Topic.EVENTS);
    worker = node.newWorker(MatcherNode.ROLE);
    recovery =
        new Recovery(node, p -> new Replica(p, events, keptEventBytes, retention), this::post);
    worker.start(this::step, this::finish);
  }

  /** Callable from any thread. */
  void assign(Duties duties) {
    post(
        () -> {
          Set<Integer> wanted = new TreeSet<>(duties.getOwnedList());
          wanted.addAll(duties.getStandbyList());
          managers.forEach(
              (partition, manager) -> {
                if (!wanted.contains(partition)) {
                  manager.setOwned(false);
                  setWarm.accept(partition, false);
                  published.remove(partition);
                }
              });
          managers.keySet().retainAll(wanted);
          for (int partition : wanted) {
            managers
                .computeIfAbsent(
                    partition, p -> new ReplicaManager(p, recovery, cause -> noteHalt(p, cause)))
                .setOwned(duties.getOwnedList().contains(partition));
          }
          assigned = true;
        });
  }

  private void noteHalt(int partition, JournalException cause) {
    status.setFault(partition, String.valueOf(cause.getMessage()));
    halted.complete(cause);
  }

  private void post(Runnable task) {
    worker.execute(task);
    commands.wakeUp();
  }

  private Duration step() {
    if (events.recover()) {
      managers.values().forEach(ReplicaManager::standBy);
    }
    advanceReplicas();
    if (reading.isEmpty()) {
      return IDLE_WAIT;
    }
    read();
    sampleLag.run();
    return Duration.ZERO;
  }

  private void advanceReplicas() {
    boolean allWarm = assigned;
    boolean changed = reading.keySet().retainAll(managers.keySet());
    for (Map.Entry<Integer, ReplicaManager> entry : managers.entrySet()) {
      Integer partition = entry.getKey();
      ReplicaManager manager = entry.getValue();
      manager.advance(eventsFed.applyAsLong(partition));
      setWarm.accept(partition, manager.isWarm());
      allWarm &= manager.isWarm();
      Replica replica = manager.reader();
      if (replica != null && replica.isPublishing()) {
        published.put(partition, replica.mark());
      } else {
        published.remove(partition);
      }
      changed |=
          replica
              != (replica == null ? reading.remove(partition) : reading.put(partition, replica));
    }
    ready = allWarm;
    if (changed) {
      commands.assign(reading.keySet());
      reading.forEach((partition, replica) -> commands.seek(partition, replica.nextOffset()));
    }
  }

  private void read() {
    try {
      for (ConsumerRecord<byte[], byte[]> record : commands.poll(IDLE_WAIT)) {
        ReplicaManager manager = managers.get(record.partition());
        if (manager != null) {
          manager.apply(record);
        }
      }
    } catch (MissingDataException e) {
      Objects.requireNonNull(managers.get(e.partition())).reload();
    }
  }

  /** Returns how far each partition that this node publishes has come. Callable from any thread. */
  Map<Integer, LogMark> published() {
    return new TreeMap<>(published);
  }

  CompletableFuture<JournalException> halted() {
    return halted;
  }

  boolean isReady() {
    return ready;
  }

  private void finish() {
    recovery.close();
    events.close();
    commands.close();
  }

  @Override
  public void close() {
    worker.close();
  }
}
