package dev.outcry.journal;

import java.time.Duration;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes records that committed readers see all together, or not at all. After an exception nobody
 * knows whether the transaction was committed, and the writer must be replaced.
 */
public interface TransactionalWriter {
  void begin();

  void send(ProducerRecord<byte[], byte[]> record);

  void commit();

  void close(Duration wait);
}
