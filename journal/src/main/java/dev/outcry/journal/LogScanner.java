package dev.outcry.journal;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads known ranges of any partition. Its calls block. */
public interface LogScanner extends AutoCloseable {
  /** Returns the first offset that has not been pruned. */
  long start(TopicPartition partition);

  /** Returns the offset after the last replicated record, even inside an open transaction. */
  long end(TopicPartition partition);

  /** Returns the {@link #end} of each of a topic's first so many partitions. */
  default List<Long> ends(Topic topic, int partitions) {
    return IntStream.range(0, partitions).mapToObj(p -> end(topic.partition(p))).toList();
  }

  /** Returns the offset of the first record stamped at or after a time, if there is one. */
  OptionalLong firstSince(TopicPartition partition, long timeMs);

  /** Visits the records from one offset and before another, until the visitor returns false. */
  void scan(
      TopicPartition partition,
      long from,
      long to,
      Predicate<ConsumerRecord<byte[], byte[]>> visitor);

  @Override
  void close();
}
