package dev.outcry.journal.kafka;

import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;

/** A tail on a Kafka consumer that is in no group. */
record KafkaTail(Topic topic, KafkaConsumer<byte[], byte[]> consumer, MarkerGaps gaps)
    implements LogTail {
  @Override
  public void assign(Collection<Integer> partitions) {
    consumer.assign(partitions.stream().map(topic::partition).toList());
  }

  @Override
  public void seek(int partition, long offset) {
    consumer.seek(topic.partition(partition), offset);
    gaps.seek(topic.partition(partition), offset);
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration wait) {
    return gaps.fill(poll(consumer, wait));
  }

  static ConsumerRecords<byte[], byte[]> poll(
      KafkaConsumer<byte[], byte[]> consumer, Duration wait) {
    try {
      return consumer.poll(wait);
    } catch (WakeupException e) {
      return ConsumerRecords.empty();
    } catch (OffsetOutOfRangeException e) {
      var first = e.offsetOutOfRangePartitions().entrySet().iterator().next();
      throw new MissingDataException(first.getKey(), first.getValue());
    }
  }

  @Override
  public void wakeUp() {
    consumer.wakeup();
  }

  @Override
  public Map<Integer, Long> lags() {
    return consumer.assignment().stream()
        .collect(
            Collectors.toMap(TopicPartition::partition, p -> consumer.currentLag(p).orElse(0)));
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
