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
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Follows the public topics as any Kafka consumer would, dropping nothing itself. */
final class PlainConsumer implements AutoCloseable {
  private final Consumer<Trade> trades;
  private final Map<String, Long> lastDelta = new HashMap<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Worker worker;

  /** A book delta that is missed or repeated completes the future. */
  PlainConsumer(String kafka, Consumer<Trade> trades, CompletableFuture<Void> failed) {
    this.trades = trades;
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
        trades.accept(Formats.parse(Trade.parser(), record.value(), Topic.TRADES, record.offset()));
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

  @Override
  public void close() {
    worker.close();
  }
}
