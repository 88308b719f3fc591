package dev.outcry.matcher.node;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Mailbox;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.IntToLongFunction;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.errors.WakeupException;

/** The matching thread: reads the commands of a node's partitions into their replicas. */
final class MatchingLoop implements AutoCloseable {
  private static final Duration IDLE_WAIT = Duration.ofMillis(500);

  private final Mailbox mailbox = new Mailbox();
  private final Consumer<byte[], byte[]> commands;
  private final StatusReporter board;
  private final StatusReporter.LagSampler lag;
  private final Appender events;
  private final Recovery recovery;
  private final IntToLongFunction eventsFed;
  private final BiConsumer<Integer, Boolean> warmth;
  private final Map<Integer, ReplicaManager> seats = new TreeMap<>();
  private final Map<Integer, Replica> reading = new HashMap<>();
  private final CompletableFuture<JournalException> halted = new CompletableFuture<>();
  private boolean assigned;
  private volatile boolean ready;

  /**
   * Starts with no partition.
   *
   * @param eventsFed tells how many of a partition's events the public feeds have passed
   * @param warmth is told whether each partition could be served at once
   */
  MatchingLoop(
      KafkaJournal journal,
      StatusReporter board,
      IntToLongFunction eventsFed,
      BiConsumer<Integer, Boolean> warmth,
      CompletableFuture<Void> node) {
    this.eventsFed = eventsFed;
    this.warmth = warmth;
    this.board = board;
    lag = board.lag();
    // A partition that has just been taken over is not read until the waiting fetch returns.
    commands = journal.promptConsumer("commands", journal.settings().pace().heartbeatMs());
    events = new Appender(journal, Topic.EVENTS);
    recovery = new Recovery(journal, events, this::post, node);
  }

  /** Callable from any thread. */
  void assign(Duties duties) {
    post(
        () -> {
          Set<Integer> wanted = new TreeSet<>(duties.getOwnedList());
          wanted.addAll(duties.getStandbyList());
          seats.forEach(
              (partition, seat) -> {
                if (!wanted.contains(partition)) {
                  seat.setOwned(false);
                  warmth.accept(partition, false);
                }
              });
          seats.keySet().retainAll(wanted);
          for (int partition : wanted) {
            seats
                .computeIfAbsent(
                    partition, p -> new ReplicaManager(p, recovery, cause -> noteHalt(p, cause)))
                .setOwned(duties.getOwnedList().contains(partition));
          }
          assigned = true;
        });
  }

  private void noteHalt(int partition, JournalException cause) {
    board.stopped(partition, String.valueOf(cause.getMessage()));
    halted.complete(cause);
  }

  private void post(Runnable task) {
    mailbox.execute(task);
    commands.wakeup();
  }

  void step() {
    mailbox.runWaiting(reading.isEmpty() ? IDLE_WAIT : Duration.ZERO);
    if (events.recover()) {
      seats.values().forEach(ReplicaManager::standBy);
    }
    advanceSeats();
    if (!reading.isEmpty()) {
      read();
      lag.sample(commands);
    }
  }

  private void advanceSeats() {
    boolean allWarm = assigned;
    boolean changed = reading.keySet().retainAll(seats.keySet());
    for (Map.Entry<Integer, ReplicaManager> entry : seats.entrySet()) {
      Integer partition = entry.getKey();
      ReplicaManager seat = entry.getValue();
      seat.advance(eventsFed.applyAsLong(partition));
      warmth.accept(partition, seat.isWarm());
      allWarm &= seat.isWarm();
      Replica replica = seat.reader();
      changed |=
          replica
              != (replica == null ? reading.remove(partition) : reading.put(partition, replica));
    }
    ready = allWarm;
    if (changed) {
      commands.assign(reading.keySet().stream().map(Topic.COMMANDS::partition).toList());
      reading.forEach(
          (p, replica) -> commands.seek(Topic.COMMANDS.partition(p), replica.nextOffset()));
    }
  }

  private void read() {
    try {
      for (ConsumerRecord<byte[], byte[]> record : commands.poll(IDLE_WAIT)) {
        ReplicaManager seat = seats.get(record.partition());
        if (seat != null) {
          seat.apply(record);
        }
      }
    } catch (WakeupException e) {
      // The mailbox has a task.
    } catch (OffsetOutOfRangeException e) {
      seats.forEach(
          (partition, seat) -> {
            if (e.partitions().contains(Topic.COMMANDS.partition(partition))) {
              seat.reload();
            }
          });
    }
  }

  CompletableFuture<JournalException> halted() {
    return halted;
  }

  boolean isReady() {
    return ready;
  }

  @Override
  public void close() {
    recovery.close();
    events.close();
    commands.close(CloseOptions.timeout(Duration.ZERO));
  }
}
