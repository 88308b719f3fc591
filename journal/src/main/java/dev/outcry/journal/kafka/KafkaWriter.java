package dev.outcry.journal.kafka;

import dev.outcry.journal.LogWriter;
import dev.outcry.journal.Topic;
import dev.outcry.journal.TransactionalWriter;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.ApiException;

/**
 * Either kind of writer, on a Kafka producer. A transactional one is never renewed here, since only
 * its owner may fence others. The owner makes a new one if it fails.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The callback or the commit reports a failed send.
record KafkaWriter(ClockSteps.Client<Producer<byte[], byte[]>> producer)
    implements LogWriter, TransactionalWriter {
  @Override
  public void prepare(Topic topic) {
    try {
      producer.renewed().partitionsFor(topic.kafkaName());
    } catch (ApiException notYet) {
      // The producer goes on with the look-up, and a send reports any lasting failure.
    }
  }

  @Override
  public void send(ProducerRecord<byte[], byte[]> record, Callback done) {
    producer.renewed().send(record, done);
  }

  @Override
  public void send(ProducerRecord<byte[], byte[]> record) {
    producer.current().send(record);
  }

  @Override
  public void write(List<ProducerRecord<byte[], byte[]>> records) {
    records.stream().map(producer.renewed()::send).toList().forEach(KafkaJournal::await);
  }

  @Override
  public void begin() {
    producer.current().beginTransaction();
  }

  @Override
  public void commit() {
    producer.current().commitTransaction();
  }

  @Override
  public void close(Duration wait) {
    producer.release().close(wait);
  }
}
