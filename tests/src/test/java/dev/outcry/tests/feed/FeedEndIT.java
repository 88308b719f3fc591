package dev.outcry.tests.feed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.client.feed.FeedReader;
import dev.outcry.client.feed.FeedSettings;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.Trade;
import dev.outcry.wire.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Where a topic ends, on a broker of the test's own with transactions written by hand. */
@Timeout(180)
class FeedEndIT {
  @Test
  void theEndCountsMarkersSkipsAbortsAndWaitsForAnOpenTransaction(@TempDir Path folder)
      throws Exception {
    try (Cluster cluster = new Cluster(folder)) {
      cluster.startKafka();
      String kafka = cluster.kafka();
      assertThat(Run.outcry("feed", "trades", "--kafka", kafka).errorLine(1))
          .contains("has no topic outcry.trades");
      try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka))) {
        admin.createTopics(List.of(new NewTopic(Topics.TRADES, 2, (short) 1))).all().get();
      }
      Map<String, Object> config = Map.of("bootstrap.servers", kafka, "transactional.id", "test");
      try (var producer =
          new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer())) {
        producer.initTransactions();
        FeedSettings whole = FeedSettings.of(kafka).withFromBeginning().withUntilEnd();
        assertThat(ids(FeedReader.trades(whole), false)).isEmpty();

        begin(producer, 1).commitTransaction();
        begin(producer, 99).abortTransaction();
        assertThat(ids(FeedReader.trades(whole), false)).containsExactly(1L);

        begin(producer, 2);
        FeedReader<Trade> patient = FeedReader.trades(whole);
        assertThat(ids(FeedReader.trades(whole.withTimeout(Duration.ofSeconds(3))), true))
            .containsExactly(1L);
        producer.commitTransaction();
        assertThat(ids(patient, false)).containsExactly(1L, 2L);
      }
    }
  }

  @Test
  void aBadOrAbsentBrokerGetsOneLine() {
    String absent = Cluster.freeAddresses(1).get(0);
    assertThat(Run.outcry("feed", "book", "--kafka", absent).errorLine(1))
        .isEqualTo("outcry: cannot reach Kafka at " + absent + "; is it running?");
    assertThat(Run.outcry("feed", "book", "--kafka", "127.0.0.1").errorLine(2))
        .contains("127.0.0.1");
  }

  private static KafkaProducer<byte[], byte[]> begin(
      KafkaProducer<byte[], byte[]> producer, long tradeId) throws Exception {
    producer.beginTransaction();
    byte[] trade = Trade.newBuilder().setSymbol("A").setTradeId(tradeId).build().toByteArray();
    producer.send(new ProducerRecord<>(Topics.TRADES, 0, null, trade)).get();
    return producer;
  }

  private static List<Long> ids(FeedReader<Trade> reader, boolean heldBack) {
    try (reader) {
      List<Long> ids = new ArrayList<>();
      reader.forEach(trade -> ids.add(trade.getTradeId()));
      assertThat(reader.wasHeldBack()).isEqualTo(heldBack);
      return ids;
    }
  }
}
