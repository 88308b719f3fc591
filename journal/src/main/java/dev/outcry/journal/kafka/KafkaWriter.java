package dev.outcry.journal.kafka;

import dev.outcry.journal.LogWriter;
import dev.outcry.journal.TransactionalWriter;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Either kind of writer, on a Kafka producer. */
@SuppressWarnings("FutureReturnValueIgnored") // The callback or the commit reports a failed send.
record KafkaWriter(Producer<byte[], byte[]> producer) implements LogWriter, TransactionalWriter {
  @Override
  public void send(ProducerRecord<byte[], byte[]> record, Callback done) {
    producer.send(record, done);
  }

  @Override
  public void send(ProducerRecord<byte[], byte[]> record) {
    producer.send(record);
  }

  @Override
  public void write(List<ProducerRecord<byte[], byte[]>> records) {
    records.stream().map(producer::send).toList().forEach(KafkaJournal::await);
  }

  @Override
  public void begin() {
    producer.beginTransaction();
  }

  @Override
  public void commit() {
    producer.commitTransaction();
  }

  @Override
  public void close(Duration wait) {
    producer.close(wait);
  }
}
