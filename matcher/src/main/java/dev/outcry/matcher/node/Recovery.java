package dev.outcry.matcher.node;

import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.Appender;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The slow Kafka work of loading and saving replicas, kept off the matching thread. */
final class Recovery implements AutoCloseable {
  /** Where a partition's events and its command log end. */
  record Ends(EventPosition events, long log) {}

  /** A restored replica that can publish without leaving a gap. */
  record Loaded(Replica replica, Ends ends) {}

  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  private static final Counter SAVED = Meters.counter("matcher.snapshots", "Snapshots written");

  private final Appender events;
  private final IntFunction<Replica> newReplica;
  private final StatusReporter status;
  private final SnapshotStore store;
  private final BlockingCalls snapshots;

  // These have a thread of their own, so that no takeover waits behind a snapshot.
  private final LogScanner lookupScanner;
  private final BlockingCalls lookups;

  Recovery(
      NodeContext node,
      Appender events,
      IntFunction<Replica> newReplica,
      Executor matching,
      StatusReporter status) {
    this.status = status;
    this.events = events;
    this.newReplica = newReplica;
    store = new SnapshotStore(node.journal());
    snapshots = new BlockingCalls(node, "snapshots", matching, store::close);
    lookupScanner = node.journal().scanner();
    lookups = new BlockingCalls(node, "takeover", matching, lookupScanner::close);
  }

  /** Tries only once, so that a partition that does not answer holds up no other for long. */
  void findEnds(int partition, Consumer<Optional<Ends>> done, Consumer<JournalException> failed) {
    lookups.run(() -> tryEnds(partition), done, failed);
  }

  private Optional<Ends> tryEnds(int partition) {
    try {
      events.prepare();
      return Optional.of(ends(lookupScanner, partition));
    } catch (RetriableException e) {
      LOG.warn("Cannot find where partition {}'s events end yet: {}", partition, e.getMessage());
      return Optional.empty();
    }
  }

  void load(int partition, Consumer<Loaded> done, Consumer<JournalException> failed) {
    snapshots.run(() -> load(partition), done, failed);
  }

  void save(int partition, Snapshot snapshot, Runnable done, Consumer<JournalException> failed) {
    snapshots.run(
        () -> store.write(partition, snapshot),
        chunks -> {
          LOG.debug(
              "Saved partition {} at offset {} in {} chunks",
              partition,
              snapshot.logOffset(),
              chunks);
          SAVED.increment();
          status.setStoredSnapshot(partition, snapshot.logOffset());
          done.run();
        },
        failed);
  }

  /**
   * The events are read first, so the log's end covers every command behind those events, even
   * while another matcher is still publishing. In the other order, a sound log could seem to have
   * lost commands.
   */
  private static Ends ends(LogScanner scanner, int partition) {
    EventPosition events = StoredPositions.eventsEnd(scanner, partition);
    return new Ends(events, scanner.end(Topic.COMMANDS.partition(partition)));
  }

  /** Loads a replica, and starts again if retention has cut the log from under it meanwhile. */
  private Loaded load(int partition) {
    TopicPartition log = Topic.COMMANDS.partition(partition);
    while (true) {
      long startBefore = store.scanner().start(log);
      Ends ends = ends(store.scanner(), partition);
      Replica replica = restore(partition, startBefore, ends);
      long offset = replica.nextOffset();
      long start = store.scanner().start(log);
      long end = store.scanner().end(log);
      if (offset >= start && offset <= end) {
        return new Loaded(replica, ends);
      }
      if (start == startBefore) {
        throw new JournalException(
            ("%s runs from offset %s to %s, and the last usable state needs it from %s:"
                    + " Kafka has lost or deleted data that is still needed")
                .formatted(log, start, end, offset));
      }
    }
  }

  /**
   * Restores the newest sound snapshot from which no unpublished event would be skipped. A former
   * owner can store one late, from before the log's start, and that is passed over.
   */
  private Replica restore(int partition, long logStart, Ends ends) {
    List<Replica> usable = new ArrayList<>();
    store.newestFirst(
        partition,
        (snapshot, offset) -> {
          try {
            Replica replica = newReplica.apply(partition);
            replica.restore(snapshot);
            if (replica.nextOffset() >= logStart
                && replica.nextEvent() <= ends.events().getNextNumber()) {
              usable.add(replica);
            }
          } catch (IOException e) {
            SnapshotStore.passOver(partition, snapshot, e.getMessage());
          }
          return usable.isEmpty();
        });
    return usable.isEmpty() ? newReplica.apply(partition) : usable.get(0);
  }

  @Override
  public void close() {
    lookups.close();
    snapshots.close();
  }
}
