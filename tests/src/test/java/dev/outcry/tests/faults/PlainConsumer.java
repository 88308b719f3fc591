package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Trade;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Follows the public topics as any Kafka consumer would, dropping nothing itself. */
final class PlainConsumer implements AutoCloseable {
  final Transcript trades = new Transcript();

  private final Map<String, Long> lastDelta = new HashMap<>();
  private final CompletableFuture<Void> failed = new CompletableFuture<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Worker worker;

  PlainConsumer(String kafka) {
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers", kafka,
            "isolation.level", "read_committed",
            "auto.offset.reset", "earliest");
    consumer =
        new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.assign(
        Stream.of(Topic.TRADES, Topic.BOOK)
            .flatMap(topic -> IntStream.range(0, DEFAULT_PARTITIONS).mapToObj(topic::partition))
            .toList());
    worker = Platform.LOCAL.newWorker("plain-consumer", failed);
    worker.start(
        () -> {
          read();
          return Duration.ZERO;
        },
        consumer::close);
  }

  private void read() {
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
      if (record.topic().equals(Topic.TRADES.kafkaName())) {
        trades.add(Formats.parse(Trade.parser(), record.value(), Topic.TRADES, record.offset()));
      } else {
        check(Formats.parse(BookUpdate.parser(), record.value(), Topic.BOOK, record.offset()));
      }
    }
  }

  private void check(BookUpdate update) {
    if (!update.hasSnapshot()) {
      assertThat(update.getSequence())
          .as("the next book delta of %s", update.getSymbol())
          .isEqualTo(lastDelta.merge(update.getSymbol(), 1L, Long::sum));
    }
  }

  /** Throws if a book delta has been missed or repeated. */
  void assertWell() {
    failed.getNow(null);
  }

  @Override
  public void close() {
    worker.close();
  }
}
