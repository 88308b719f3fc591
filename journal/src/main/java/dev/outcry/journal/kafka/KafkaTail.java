package dev.outcry.journal.kafka;

import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;

/** A tail on a Kafka consumer that is in no group. */
final class KafkaTail implements LogTail {
  private final Topic topic;
  private final ClockSteps.Client<KafkaConsumer<byte[], byte[]>> client;
  private final MarkerGaps gaps = new MarkerGaps();

  /** Where a new consumer would go on from. */
  private final Map<TopicPartition, Long> positions = new HashMap<>();

  KafkaTail(Topic topic, ClockSteps.Client<KafkaConsumer<byte[], byte[]>> client) {
    this.topic = topic;
    this.client = client;
  }

  @Override
  public void assign(Collection<Integer> partitions) {
    List<TopicPartition> assigned = partitions.stream().map(topic::partition).toList();
    client.current().assign(assigned);
    positions.keySet().retainAll(assigned);
  }

  @Override
  public void seek(int partition, long offset) {
    client.current().seek(topic.partition(partition), offset);
    gaps.seek(topic.partition(partition), offset);
    positions.put(topic.partition(partition), offset);
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration wait) {
    KafkaConsumer<byte[], byte[]> before = client.current();
    KafkaConsumer<byte[], byte[]> consumer = client.renewed();
    if (!consumer.equals(before)) {
      consumer.assign(positions.keySet());
      positions.forEach(consumer::seek);
    }
    ConsumerRecords<byte[], byte[]> records = poll(consumer, wait);
    records.nextOffsets().forEach((partition, next) -> positions.put(partition, next.offset()));
    return gaps.fill(records);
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
    client.current().wakeup();
  }

  @Override
  public Map<Integer, Long> lags() {
    KafkaConsumer<byte[], byte[]> consumer = client.current();
    return consumer.assignment().stream()
        .collect(
            Collectors.toMap(TopicPartition::partition, p -> consumer.currentLag(p).orElse(0)));
  }

  @Override
  public void close() {
    client.release().close(CloseOptions.timeout(Duration.ZERO));
  }
}
