package dev.outcry.matcher.audit;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.StoredPositions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;

/**
 * What one partition can do without: the records before each cut. Two verified snapshots stay, with
 * every command and event after the older one, so that a restart survives the loss of the newer.
 */
public record PruningPlan(Cut commands, Cut snapshots, Cut events) {
  /** The records of a partition from one offset and before another. */
  public record Cut(TopicPartition partition, long from, long to) {
    public long records() {
      return Math.max(0, to - from);
    }
  }

  /** Returns the cuts that an audit allows: none if it found a difference or too few snapshots. */
  public static Optional<PruningPlan> after(AuditFindings audit, KafkaJournal journal) {
    if (audit.difference() != null) {
      return Optional.empty();
    }
    int partition = audit.partition();
    try (LogScanner scanner = journal.committedScanner()) {
      long checkpoint = StoredPositions.checkpoint(scanner, partition).getOffset();
      List<AuditFindings.Verified> usable =
          audit.snapshots().stream().filter(s -> s.nextEvent() <= audit.eventsFed()).toList();
      for (int i = usable.size() - 2; i >= 0; i--) {
        if (usable.get(i).logOffset() <= checkpoint) {
          return Optional.of(keeping(usable.subList(i, usable.size()), scanner, partition));
        }
      }
      return Optional.empty();
    }
  }

  private static PruningPlan keeping(
      List<AuditFindings.Verified> kept, LogScanner scanner, int partition) {
    AuditFindings.Verified oldest = kept.get(0);
    long firstChunk = kept.stream().mapToLong(AuditFindings.Verified::storedAt).min().orElseThrow();
    TopicPartition commands = Topic.COMMANDS.partition(partition);
    TopicPartition snapshots = Topic.SNAPSHOTS.partition(partition);
    return new PruningPlan(
        new Cut(commands, scanner.start(commands), oldest.logOffset()),
        new Cut(snapshots, scanner.start(snapshots), firstChunk),
        cutEvents(scanner, partition, oldest.nextEvent()));
  }

  private static Cut cutEvents(LogScanner scanner, int partition, long firstKept) {
    TopicPartition events = Topic.EVENTS.partition(partition);
    long from = scanner.start(events);
    long fed =
        RecordRange.withRetries(() -> StoredPositions.feedProgress(scanner, partition)).getOffset();
    RecordRange records = new RecordRange(scanner, events, from, fed);
    var record = records.next();
    while (record != null && EventCheck.numberOf(record) < firstKept) {
      record = records.next();
    }
    return new Cut(events, from, record == null ? fed : record.offset());
  }

  /** Deletes for good. The commands go first, so an audit still works if this is cut short. */
  public void carryOut(KafkaJournal journal) {
    for (Cut cut : List.of(commands, snapshots, events)) {
      if (cut.records() > 0) {
        var before = Map.of(cut.partition(), RecordsToDelete.beforeOffset(cut.to()));
        KafkaJournal.await(journal.admin().deleteRecords(before).all());
      }
    }
  }
}
