package dev.outcry.matcher.node;

import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.runtime.Meters;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The slow Kafka work of loading and saving replicas, kept off the matching thread. */
final class Recovery implements AutoCloseable {
  /** Where a partition's events and commands end. The commands' end is the later reading. */
  record Ends(EventPosition events, long log) {}

  /** A replica that is not past {@code ends}. */
  record Loaded(Replica replica, Ends ends) {}

  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  /** Shared among the partitions. A standby that needs more than its share is loaded afresh. */
  private static final long OUTBOX_BYTES = 64 << 20;

  private static final Counter SAVED = Meters.counter("matcher.snapshots", "Snapshots written");

  private final RecordSink events;
  private final long outboxBytes;
  private final BlockingCalls<SnapshotStore> snapshots;
  // Apart from the snapshots, so that no takeover waits for one.
  private final BlockingCalls<LogScanner> lookups;

  Recovery(
      KafkaJournal journal, RecordSink events, Executor matching, CompletableFuture<Void> node) {
    this.events = events;
    outboxBytes = OUTBOX_BYTES / Math.max(4, journal.partitions());
    snapshots =
        new BlockingCalls<>(
            "snapshots", new SnapshotStore(journal), SnapshotStore::close, matching, node);
    lookups =
        new BlockingCalls<>(
            "takeover", LogScanner.ofAll(journal), LogScanner::close, matching, node);
  }

  void findEnds(int partition, Consumer<Ends> done, Consumer<JournalException> failed) {
    lookups.run(scanner -> ends(scanner, partition), done, failed);
  }

  void load(int partition, Consumer<Loaded> done, Consumer<JournalException> failed) {
    snapshots.run(store -> load(store, partition), done, failed);
  }

  void save(int partition, Snapshot snapshot, Runnable done, Consumer<JournalException> failed) {
    snapshots.run(
        store -> store.write(partition, snapshot),
        chunks -> {
          LOG.debug(
              "Saved partition {} at offset {} in {} chunks",
              partition,
              snapshot.logOffset(),
              chunks);
          SAVED.increment();
          done.run();
        },
        failed);
  }

  private static Ends ends(LogScanner scanner, int partition) {
    EventPosition events = scanner.eventsEnd(partition);
    return new Ends(events, scanner.end(Topic.COMMANDS.partition(partition)));
  }

  private Loaded load(SnapshotStore store, int partition) {
    Ends ends = ends(store.scanner(), partition);
    List<Replica> usable = new ArrayList<>();
    store.newestFirst(
        partition,
        (snapshot, offset) -> {
          try {
            Replica replica = Replica.restore(partition, events, outboxBytes, snapshot);
            if (replica.nextEvent() <= ends.events().getNextNumber()) {
              usable.add(replica);
            }
          } catch (IOException e) {
            SnapshotStore.passOver(partition, snapshot, e.getMessage());
          }
          return usable.isEmpty();
        });
    Replica replica =
        usable.isEmpty() ? Replica.empty(partition, events, outboxBytes) : usable.get(0);
    checkLogGoesOnFrom(replica.nextOffset(), store.scanner(), partition);
    return new Loaded(replica, ends);
  }

  private static void checkLogGoesOnFrom(long offset, LogScanner scanner, int partition) {
    TopicPartition log = Topic.COMMANDS.partition(partition);
    long start = scanner.start(log);
    long end = scanner.end(log);
    if (offset < start || offset > end) {
      throw new JournalException(
          ("%s runs from offset %s to %s, and the last usable state needs it from %s:"
                  + " Kafka has lost or deleted data that is still needed")
              .formatted(log, start, end, offset));
    }
  }

  @Override
  public void close() {
    lookups.close();
    snapshots.close();
  }
}
