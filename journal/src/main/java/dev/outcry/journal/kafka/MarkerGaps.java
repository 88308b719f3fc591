package dev.outcry.journal.kafka;

import com.google.common.collect.Maps;
import dev.outcry.journal.Topic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/**
 * Gives the command log's readers an empty record for each offset that a transaction's marker took.
 *
 * <p>Outcry writes that log without transactions, so a marker there is another program's, and a
 * consumer passes over it. But readers count on a record at every offset: to notice lost data, to
 * snapshot at the same places, and to know that they have reached the end. The empty record is
 * skipped like any foreign one.
 */
final class MarkerGaps {
  /** Each marker ends another producer's transaction, so a longer gap is lost data. */
  private static final int LONGEST_GAP = 1000;

  private final Map<TopicPartition, Long> nextOffsets = new HashMap<>();

  void seek(TopicPartition partition, long offset) {
    if (partition.topic().equals(Topic.COMMANDS.kafkaName())) {
      nextOffsets.put(partition, offset);
    }
  }

  ConsumerRecords<byte[], byte[]> fill(ConsumerRecords<byte[], byte[]> polled) {
    ConsumerRecords<byte[], byte[]> result = polled;
    for (var reached : polled.nextOffsets().entrySet()) {
      TopicPartition partition = reached.getKey();
      long to = reached.getValue().offset();
      Long from = nextOffsets.replace(partition, to);
      if (from != null && to - from > polled.records(partition).size()) {
        var records = new HashMap<>(Maps.toMap(result.partitions(), result::records));
        records.put(partition, filled(partition, polled.records(partition), from, to));
        result = new ConsumerRecords<>(records, polled.nextOffsets());
      }
    }
    return result;
  }

  private static List<ConsumerRecord<byte[], byte[]>> filled(
      TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records, long from, long to) {
    List<ConsumerRecord<byte[], byte[]>> all = new ArrayList<>();
    long next = from;
    for (ConsumerRecord<byte[], byte[]> record : records) {
      addEmpty(partition, next, record.offset(), all);
      all.add(record);
      next = record.offset() + 1;
    }
    addEmpty(partition, next, to, all);
    return all;
  }

  private static void addEmpty(
      TopicPartition partition, long from, long to, List<ConsumerRecord<byte[], byte[]>> records) {
    for (long offset = from; offset < to && to - from <= LONGEST_GAP; offset++) {
      records.add(
          new ConsumerRecord<>(partition.topic(), partition.partition(), offset, null, null));
    }
  }
}
