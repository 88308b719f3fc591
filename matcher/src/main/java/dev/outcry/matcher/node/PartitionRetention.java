package dev.outcry.matcher.node;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.matcher.node.PruningPlan.Cut;
import dev.outcry.matcher.node.PruningPlan.Hold;
import dev.outcry.matcher.node.PruningPlan.ProvenSnapshot;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.TopicPartition;

/**
 * Applies a retention policy to one partition. Its calls block.
 *
 * <p>Snapshots are read from the oldest, and only as far as the first that has not expired. Each is
 * proven by restoring it, once, shortly before the log comes to depend on it. So the cost does not
 * grow with how much is kept, and a round with nothing to delete makes no call to Kafka.
 */
final class PartitionRetention {
  /** A generous estimate of how much a state grows when it is restored. */
  private static final int HEAP_PER_SNAPSHOT_BYTE = 10;

  private record Known(ProvenSnapshot snapshot, LogMark mark) {}

  private final Journal journal;
  private final SnapshotStore store;
  private final LogScanner committed;
  private final RetentionPolicy policy;
  private final int partition;

  /** The proven snapshots that the log still reaches, by their offsets in it. */
  private final NavigableMap<Long, Known> known = new TreeMap<>();

  private long nextChunk;
  private long lastCut = -1;

  PartitionRetention(
      Journal journal,
      SnapshotStore store,
      LogScanner committed,
      RetentionPolicy policy,
      int partition) {
    this.journal = journal;
    this.store = store;
    this.committed = committed;
    this.policy = policy;
    this.partition = partition;
  }

  /** Deletes what has expired and is not needed, and returns why anything expired is left. */
  Optional<Hold> enforce(LogMark now) {
    if (needsLaterSnapshot(now)) {
      nextChunk =
          store.oldestFirst(
              partition,
              nextChunk,
              snapshot -> {
                prove(snapshot);
                return needsLaterSnapshot(now);
              });
    }
    long keepFrom = expiredBefore(now);
    if (keepFrom <= lastCut) {
      return Optional.empty();
    }
    // Another matcher, or an operator, may have pruned meanwhile.
    known.headMap(committed.start(Topic.COMMANDS.partition(partition))).clear();
    List<ProvenSnapshot> proven = known.values().stream().map(Known::snapshot).toList();
    PruningPlan plan = PruningPlan.of(committed, partition, proven, keepFrom);
    plan.cuts().filter(cuts -> cuts.commands().to() > lastCut).ifPresent(this::carryOut);
    return plan.hold();
  }

  private boolean needsLaterSnapshot(LogMark now) {
    return known.isEmpty() || expiredBefore(now) == known.lastKey();
  }

  private void prove(Snapshot snapshot) {
    if (snapshot.logOffset() < lastCut || known.containsKey(snapshot.logOffset())) {
      return;
    }
    requireRoomToRestore(snapshot);
    SnapshotStore.restoreSilent(partition, snapshot)
        .ifPresent(
            state ->
                known.put(
                    state.nextOffset(),
                    new Known(
                        new ProvenSnapshot(state.nextOffset(), state.nextEvent()),
                        new LogMark(state.timeNs(), snapshot.logBytes()))));
  }

  /** Running out of heap would end the process, and then the standby's in the same way. */
  private static void requireRoomToRestore(Snapshot snapshot) {
    Runtime heap = Runtime.getRuntime();
    long needed = (long) HEAP_PER_SNAPSHOT_BYTE * snapshot.bytes().size();
    if (heap.maxMemory() - heap.totalMemory() + heap.freeMemory() < needed) {
      throw new JournalException(
          "testing a snapshot needs %s MB of free heap: raise -Xmx".formatted(needed / 1_000_000));
    }
  }

  /** Returns the offset of the last known snapshot before which all has expired, or else -1. */
  private long expiredBefore(LogMark now) {
    long offset = -1;
    LogMark from = LogMark.BEGINNING;
    for (Known each : known.values()) {
      if (!policy.expires(from, each.mark(), now)) {
        break;
      }
      offset = each.snapshot().logOffset();
      from = each.mark();
    }
    return offset;
  }

  private void carryOut(PruningPlan.Cuts cuts) {
    cuts.carryOut(journal);
    known.headMap(cuts.commands().to()).clear();
    long timeMs = TimeUnit.NANOSECONDS.toMillis(known.firstEntry().getValue().mark().timeNs());
    for (Topic feed : List.of(Topic.TRADES, Topic.BOOK)) {
      TopicPartition records = feed.partition(partition);
      // The end is read first, so that it covers no record that the search by time did not see.
      long end = committed.end(records);
      long to = committed.firstSince(records, timeMs).orElse(end);
      new Cut(records, committed.start(records), to).carryOut(journal);
    }
    lastCut = cuts.commands().to();
  }
}
