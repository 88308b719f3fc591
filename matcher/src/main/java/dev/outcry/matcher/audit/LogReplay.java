package dev.outcry.matcher.audit;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.matcher.partition.EventSink;
import dev.outcry.matcher.partition.Partition;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Runs one partition's log as far as it now goes, from as early as Kafka allows. */
final class LogReplay {
  final Partition state;
  private final RecordRange log;

  LogReplay(LogScanner scanner, SnapshotStore snapshots, int partition, EventSink sink) {
    TopicPartition commands = Topic.COMMANDS.partition(partition);
    long start = scanner.start(commands);
    state = start == 0 ? new Partition(sink) : restore(snapshots, commands, start, sink);
    log = new RecordRange(scanner, commands, state.nextOffset(), scanner.end(commands));
  }

  /** Restores the oldest snapshot that the pruned log goes on from. */
  private static Partition restore(
      SnapshotStore snapshots, TopicPartition commands, long start, EventSink sink) {
    Deque<Snapshot> oldest = new ArrayDeque<>();
    snapshots.newestFirst(
        commands.partition(),
        (snapshot, offset) -> {
          if (snapshot.logOffset() >= start
              && (oldest.isEmpty() || snapshot.logOffset() <= oldest.element().logOffset())) {
            oldest.clear();
            oldest.add(snapshot);
          }
          return true;
        });
    if (oldest.isEmpty()) {
      throw new JournalException(
          "%s starts at offset %s, and no snapshot reaches that far".formatted(commands, start));
    }
    try {
      return Partition.restore(oldest.element().bytes().newInput(), sink);
    } catch (IOException e) {
      throw new JournalException(
          "the snapshot of %s at offset %s cannot be read: %s"
              .formatted(commands, oldest.element().logOffset(), e.getMessage()),
          e);
    }
  }

  /** Applies the next record and returns it, or returns null at the end. */
  @Nullable ConsumerRecord<byte[], byte[]> step() {
    ConsumerRecord<byte[], byte[]> record = log.next();
    if (record != null) {
      state.apply(record.offset(), record.key(), record.value());
    }
    return record;
  }
}
