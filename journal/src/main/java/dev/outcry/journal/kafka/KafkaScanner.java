package dev.outcry.journal.kafka;

import dev.outcry.journal.Journal;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;

/** A scanner on a Kafka consumer. */
final class KafkaScanner implements LogScanner {
  private final KafkaJournal journal;
  private final ClockSteps.Client<KafkaConsumer<byte[], byte[]>> client;

  KafkaScanner(KafkaJournal journal, String isolation) {
    this.journal = journal;
    // A fetch that waited for more records would hold up the next range.
    client =
        journal.consumer(
            "scan", () -> Map.of("isolation.level", isolation, "fetch.max.wait.ms", 1));
  }

  @Override
  public long start(TopicPartition partition) {
    return offset(partition, OffsetSpec.earliest());
  }

  @Override
  public long end(TopicPartition partition) {
    return journal.lacks(partition.topic()) ? 0 : offset(partition, OffsetSpec.latest());
  }

  @Override
  public List<Long> ends(Topic topic, int partitions) {
    List<TopicPartition> all = IntStream.range(0, partitions).mapToObj(topic::partition).toList();
    var offsets =
        journal
            .admin()
            .listOffsets(all.stream().collect(Collectors.toMap(p -> p, p -> OffsetSpec.latest())));
    return all.stream().map(p -> KafkaJournal.await(offsets.partitionResult(p)).offset()).toList();
  }

  @Override
  public OptionalLong firstSince(TopicPartition partition, long timeMs) {
    long offset = offset(partition, OffsetSpec.forTimestamp(timeMs));
    return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
  }

  private long offset(TopicPartition partition, OffsetSpec spec) {
    var offsets = journal.admin().listOffsets(Map.of(partition, spec));
    return KafkaJournal.await(offsets.partitionResult(partition)).offset();
  }

  @Override
  public void scan(
      TopicPartition partition,
      long from,
      long to,
      Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
    if (from >= to) {
      return;
    }
    KafkaConsumer<byte[], byte[]> consumer = client.renewed();
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    MarkerGaps gaps = new MarkerGaps();
    gaps.seek(partition, from);
    long reached = from;
    long deadline = System.nanoTime() + Journal.TIMEOUT.toNanos();
    while (reached < to) {
      for (var record : gaps.fill(KafkaTail.poll(consumer, Duration.ofMillis(100)))) {
        if (record.offset() >= to || !visitor.test(record)) {
          return;
        }
      }
      long position = position(consumer, partition, reached);
      if (position > reached) {
        reached = position;
        deadline = System.nanoTime() + Journal.TIMEOUT.toNanos();
      } else if (System.nanoTime() > deadline) {
        throw new TimeoutException("no records from " + partition + " at offset " + reached);
      }
    }
  }

  private static long position(
      KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long known) {
    try {
      return consumer.position(partition);
    } catch (WakeupException clockStep) {
      return known;
    }
  }

  @Override
  public void close() {
    client.release().close(CloseOptions.timeout(Duration.ZERO));
  }
}
