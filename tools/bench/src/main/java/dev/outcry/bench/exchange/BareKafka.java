package dev.outcry.bench.exchange;

import dev.outcry.journal.kafka.KafkaJournal;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The baseline: one producer and one consumer of 48-byte records, with acks=all. */
final class BareKafka extends RoundTrip {
  private static final int RECORD_BYTES = 48;

  private final KafkaProducer<byte[], byte[]> producer;
  private final String topic;
  private final TopicCounter counter;
  private long sent;

  private BareKafka(String kafka, String topic, Map<String, Object> tuning) {
    this.topic = topic;
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka))) {
      // The same index as the exchange gives its own busy topics.
      NewTopic made =
          new NewTopic(topic, 1, (short) 1).configs(Map.of("index.interval.bytes", "256"));
      KafkaJournal.await(admin.createTopics(List.of(made)).all());
    }
    Map<String, Object> config = new HashMap<>(tuning);
    config.putAll(Map.of("bootstrap.servers", kafka, "acks", "all", "send.buffer.bytes", -1));
    producer = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
    counter = new TopicCounter(kafka, topic, value -> returned(ByteBuffer.wrap(value).getLong()));
  }

  /** Batches as Kafka does by default: 16 KiB, or 5 ms. */
  static BareKafka loop(String kafka) {
    return new BareKafka(kafka, "bench.loop", Map.of());
  }

  static BareKafka loopOfLargeBatches(String kafka) {
    return new BareKafka(kafka, "bench.batches", Map.of("batch.size", 128 << 10));
  }

  static BareKafka hop(String kafka) {
    return new BareKafka(kafka, "bench.hop", Map.of("linger.ms", 0));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The consumer's count would show a failed send.
  void send(long stampNs) {
    sent++;
    producer.send(
        new ProducerRecord<>(
            topic, 0, null, ByteBuffer.allocate(RECORD_BYTES).putLong(stampNs).array()));
  }

  @Override
  void drain() {
    producer.flush();
    counter.await(sent);
  }

  @Override
  public void close() {
    producer.close();
    counter.close();
  }
}
