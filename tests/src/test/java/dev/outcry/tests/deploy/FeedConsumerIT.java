package dev.outcry.tests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.deploy.Programs.Program;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Level;
import dev.outcry.v1.SnapshotPart;
import dev.outcry.wire.BookChecksum;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example consumer, on a feed with faults that an exchange would not publish. */
class FeedConsumerIT {
  private static final long BID = BookChecksum.of(true, 99, 5, 1);
  private static final long ASK = BookChecksum.of(false, 101, 7, 1);

  @Test
  void joinsAtASnapshotAndAgainAfterEachFault(@TempDir Path folder) throws Exception {
    try (var cluster = new Cluster(folder);
        var programs = new Programs(folder)) {
      cluster.startKafka();
      String kafka = cluster.kafka();
      Map<String, Object> settings = Map.of("bootstrap.servers", kafka);
      try (Admin admin = Admin.create(settings)) {
        admin.createTopics(List.of(topic("outcry.trades"), topic("outcry.book"))).all().get();
      }
      Program consumer =
          programs.java(ExamplesIT.source("feed-consumer", "FeedConsumer"), kafka, "X");
      try (var producer =
          new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer())) {
        for (BookUpdate.Builder update :
            List.of(
                delta(4, BID).addBids(level(99, 5)),
                part(4, true, false, 0).addBids(level(99, 5)),
                part(4, false, true, BID + ASK).addAsks(level(101, 7)),
                delta(5, BID).addAsks(level(101, 0)),
                delta(6, BID).addBids(level(99, 4)),
                delta(7, 0).addBids(level(99, 0)),
                part(7, true, true, 0),
                delta(9, 0),
                part(10, true, true, ASK).addAsks(level(101, 7)))) {
          producer.send(new ProducerRecord<>("outcry.book", "X", update.build().toByteArray()));
        }
      }

      consumer.awaitLine("book 10");
      assertThat(consumer.lines())
          .containsExactly(
              "book 4: bid 5 at 99, ask 7 at 101",
              "book 5: bid 5 at 99, ask none",
              "book 6: a wrong checksum, waiting for a snapshot",
              "book 7: bid none, ask none",
              "book 9: a gap, waiting for a snapshot",
              "book 10: bid none, ask 7 at 101");
    }
  }

  private static NewTopic topic(String name) {
    return new NewTopic(name, 1, (short) 1);
  }

  private static BookUpdate.Builder delta(long sequence, long checksum) {
    return BookUpdate.newBuilder().setSequence(sequence).setChecksum(checksum);
  }

  private static BookUpdate.Builder part(long sequence, boolean first, boolean last, long sum) {
    return delta(sequence, sum)
        .setSnapshot(SnapshotPart.newBuilder().setFirst(first).setLast(last));
  }

  private static Level level(long price, long quantity) {
    return Level.newBuilder().setPrice(price).setQuantity(quantity).setOrders(1).build();
  }
}
