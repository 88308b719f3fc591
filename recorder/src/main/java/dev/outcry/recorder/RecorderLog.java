package dev.outcry.recorder;

import dev.outcry.history.RecordedPosition;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.matcher.partition.EventSink;
import dev.outcry.matcher.partition.Partition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * A recorder's blocking calls to Kafka, for one thread. It finds where a replay can start, and
 * tells those who prune the log how much of it is still needed.
 */
final class RecorderLog implements AutoCloseable {
  private final Journal journal;
  private final LogScanner scanner;
  private final SnapshotStore snapshots;
  private final LogWriter writer;

  /** What outcry.recorded last said of each partition, as far as this recorder knows. */
  private final Map<Integer, Long> published = new HashMap<>();

  private RecorderLog(Journal journal) {
    this.journal = journal;
    scanner = journal.scanner();
    snapshots = new SnapshotStore(journal);
    writer = journal.writer("recorded", Map.of());
  }

  /** Claims the whole log of each partition that has no recorder yet, before anything prunes it. */
  static RecorderLog register(Journal journal) {
    RecorderLog log = new RecorderLog(journal);
    try {
      log.claimNewPartitions();
      return log;
    } catch (KafkaException e) {
      log.close();
      throw new JournalException("cannot use " + journal + ": " + e.getMessage(), e);
    }
  }

  private void claimNewPartitions() {
    Map<Integer, Long> unclaimed = new TreeMap<>();
    for (int partition = 0; partition < journal.partitions(); partition++) {
      if (StoredPositions.recorded(scanner, partition).isEmpty()) {
        unclaimed.put(partition, 0L);
      }
    }
    publish(unclaimed);
  }

  /**
   * Publishes how far the database has got, and returns how many records each partition lacks. For
   * a partition with no known offset, that is counted from the last one that any recorder gave.
   */
  Map<Integer, Long> report(Set<Integer> owned, Map<Integer, Long> committed) {
    published.keySet().retainAll(owned);
    Map<Integer, Long> moved = new TreeMap<>(committed);
    moved.entrySet().removeAll(published.entrySet());
    publish(moved);
    published.putAll(moved);
    List<Long> ends = scanner.ends(Topic.COMMANDS, journal.partitions());
    Map<Integer, Long> lags = new TreeMap<>();
    for (int partition : owned) {
      Long known = published.get(partition);
      long offset = known != null ? known : StoredPositions.recorded(scanner, partition).orElse(0);
      lags.put(partition, Math.max(0, ends.get(partition) - offset));
    }
    return lags;
  }

  private void publish(Map<Integer, Long> offsets) {
    if (!offsets.isEmpty()) {
      List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
      offsets.forEach(
          (partition, offset) ->
              records.add(StoredPositions.recordedRecord(partition, OptionalLong.of(offset))));
      writer.write(records);
    }
  }

  /**
   * Restores the state from which to replay to a position: the newest that is not past it or, for
   * an empty database, the oldest that the log allows.
   */
  Partition restore(RecordedPosition position) {
    int partition = position.partition();
    long wanted = position.nextOffset();
    TopicPartition log = Topic.COMMANDS.partition(partition);
    if (wanted > scanner.end(log)) {
      throw new JournalException(PartitionRecording.OTHER_LOG);
    }
    // The database may have been replaced by an older one. Saying so first keeps pruning from
    // deleting the snapshot that is about to be chosen.
    publish(Map.of(partition, wanted));
    published.put(partition, wanted);
    long start = scanner.start(log);
    EventSink unused = (header, batch) -> {};
    if (wanted == 0 && start > 0) {
      return snapshots.oldestState(partition, start, unused);
    }
    List<Partition> found = new ArrayList<>();
    if (wanted > 0) {
      snapshots.newestFirst(
          partition,
          (snapshot, offset) -> {
            if (snapshot.logOffset() >= start && snapshot.logOffset() <= wanted) {
              SnapshotStore.restoreSilent(partition, snapshot).ifPresent(found::add);
            }
            return found.isEmpty();
          });
    }
    if (found.isEmpty() && start > 0) {
      throw new JournalException(
          ("the database ends at offset %s of %s, which has been pruned beyond that:"
                  + " give the recorders a later backup, or an empty database")
              .formatted(wanted, log));
    }
    return found.isEmpty() ? new Partition(unused) : found.get(0);
  }

  @Override
  public void close() {
    scanner.close();
    snapshots.close();
    writer.close();
  }
}
