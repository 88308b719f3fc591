package dev.outcry.journal;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes records in order, each to every in-sync replica. A write that is reported as failed may
 * still have happened, or may happen later.
 */
public interface LogWriter extends AutoCloseable {
  /** Looks a topic up ahead of the first send, for a writer that is tuned never to block. */
  default void prepare(Topic topic) {}

  /** Blocks only while the buffer is full. The callback runs on another thread. */
  void send(ProducerRecord<byte[], byte[]> record, Callback done);

  /** Returns once all of the records are in Kafka. */
  void write(List<ProducerRecord<byte[], byte[]>> records);

  /** Waits this long at most for what has been sent. */
  void close(Duration wait);

  @Override
  default void close() {
    close(Duration.ZERO);
  }
}
