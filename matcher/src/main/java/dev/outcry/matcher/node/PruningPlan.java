package dev.outcry.matcher.node;

import dev.outcry.journal.Journal;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * What one partition can do without, for both {@code outcry prune} and {@link LogRetention}.
 *
 * <p>The log is cut only at a proven snapshot that has a second one after it, so a restart survives
 * the loss of either. The feeds must have passed both. A sequencer's checkpoint and a recorder's
 * position must be at or after the cut, since each resumes from there. Every input is read from
 * Kafka, so a plan is safe whoever makes it, even a matcher that has lost the partition.
 *
 * @param cuts empty if everything must stay
 * @param hold why no more can go, if more was wanted
 */
public record PruningPlan(Optional<Cuts> cuts, Optional<Hold> hold) {
  /** What can stand in the way of a cut. */
  public enum Hold {
    SNAPSHOTS,
    FEEDS,
    CHECKPOINT,
    RECORDER
  }

  /** A snapshot that is known to be sound. */
  public record ProvenSnapshot(long logOffset, long nextEvent) {}

  /** The records of a partition from one offset and before another. */
  public record Cut(TopicPartition partition, long from, long to) {
    public long records() {
      return Math.max(0, to - from);
    }

    void carryOut(Journal journal) {
      if (records() > 0) {
        journal.deleteBefore(partition, to);
      }
    }
  }

  /** All that comes before one snapshot. */
  public record Cuts(Cut commands, Cut snapshots, Cut events) {
    /** Deletes for good. The commands go first, so an audit still works if this is cut short. */
    public void carryOut(Journal journal) {
      List.of(commands, snapshots, events).forEach(cut -> cut.carryOut(journal));
    }
  }

  /**
   * Plans the deepest safe cut.
   *
   * @param committed a scanner of committed records
   * @param snapshots in the order of the log
   * @param keepFrom the commands from this offset stay in any case
   */
  public static PruningPlan of(
      LogScanner committed, int partition, List<ProvenSnapshot> snapshots, long keepFrom) {
    EventPosition fed = StoredPositions.feedProgress(committed, partition);
    long checkpoint = StoredPositions.checkpoint(committed, partition).getOffset();
    long recorded = StoredPositions.recorded(committed, partition).orElse(Long.MAX_VALUE);
    Optional<Hold> hold = Optional.empty();
    for (int i = snapshots.size() - 1; i >= 0; i--) {
      long offset = snapshots.get(i).logOffset();
      if (offset > keepFrom) {
        continue;
      }
      if (i == snapshots.size() - 1) {
        hold = Optional.of(Hold.SNAPSHOTS);
      } else if (snapshots.get(i + 1).nextEvent() > fed.getNextNumber()) {
        hold = Optional.of(Hold.FEEDS);
      } else if (offset > checkpoint) {
        hold = Optional.of(Hold.CHECKPOINT);
      } else if (offset > recorded) {
        hold = Optional.of(Hold.RECORDER);
      } else {
        return new PruningPlan(
            Optional.of(before(snapshots.get(i), fed, committed, partition)), hold);
      }
    }
    return new PruningPlan(Optional.empty(), hold);
  }

  private static Cuts before(
      ProvenSnapshot kept, EventPosition fed, LogScanner scanner, int partition) {
    TopicPartition commands = Topic.COMMANDS.partition(partition);
    TopicPartition snapshots = Topic.SNAPSHOTS.partition(partition);
    TopicPartition events = Topic.EVENTS.partition(partition);
    return new Cuts(
        new Cut(commands, scanner.start(commands), kept.logOffset()),
        // Two owners can store snapshots out of order. No later one goes, since another plan may
        // count on it.
        cutAtFirst(
            scanner,
            snapshots,
            0,
            scanner.end(snapshots),
            chunk -> SnapshotStore.logOffsetOf(chunk) >= kept.logOffset()),
        // An event's offset is its number plus the repeats before it, so only those few are read.
        cutAtFirst(
            scanner,
            events,
            kept.nextEvent(),
            fed.getOffset(),
            event -> numberOf(event) >= kept.nextEvent()));
  }

  private static long numberOf(ConsumerRecord<byte[], byte[]> event) {
    EventHeader header = EventFollower.headerOf(event.offset(), event.key());
    return header == null ? -1 : header.getNumber();
  }

  /** Cuts before the first record in a range that is needed, or else at the range's end. */
  private static Cut cutAtFirst(
      LogScanner scanner,
      TopicPartition partition,
      long from,
      long to,
      Predicate<ConsumerRecord<byte[], byte[]>> needed) {
    long start = scanner.start(partition);
    long[] cut = {to};
    scanner.scan(
        partition,
        Math.max(start, from),
        to,
        record -> {
          cut[0] = needed.test(record) ? record.offset() : to;
          return cut[0] == to;
        });
    return new Cut(partition, start, cut[0]);
  }
}
