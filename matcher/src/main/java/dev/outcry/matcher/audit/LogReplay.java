package dev.outcry.matcher.audit;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.matcher.partition.EventSink;
import dev.outcry.matcher.partition.Partition;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Runs one partition's log as far as it now goes, from as early as Kafka allows. */
final class LogReplay {
  final Partition state;
  private final RecordRange log;
  long foreignRecords;

  LogReplay(LogScanner scanner, SnapshotStore snapshots, int partition, EventSink sink) {
    TopicPartition commands = Topic.COMMANDS.partition(partition);
    long start = scanner.start(commands);
    state = start == 0 ? new Partition(sink) : snapshots.oldestState(partition, start, sink);
    log = new RecordRange(scanner, commands, state.nextOffset(), scanner.end(commands));
  }

  /** Applies the next record and returns it, or returns null at the end. */
  @Nullable ConsumerRecord<byte[], byte[]> step() {
    ConsumerRecord<byte[], byte[]> record = log.next();
    if (record != null) {
      foreignRecords += LogFollower.headerOf(record.offset(), record.key()) == null ? 1 : 0;
      state.apply(record.offset(), record.key(), record.value());
    }
    return record;
  }
}
