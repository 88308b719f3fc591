package dev.outcry.journal;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/** Follows some partitions of one topic as they grow. It never skips a record. */
public interface LogTail extends AutoCloseable {
  /** Follows these partitions and no others. Each new one then needs a {@link #seek}. */
  void assign(Collection<Integer> partitions);

  void seek(int partition, long offset);

  /**
   * Waits this long at most for records.
   *
   * @throws MissingDataException if a partition does not hold the next offset
   */
  ConsumerRecords<byte[], byte[]> poll(Duration wait);

  /** Makes the current poll, or else the next, return at once. Callable from any thread. */
  void wakeUp();

  /** Returns how many records of each assigned partition are known to be unread. */
  Map<Integer, Long> lags();

  default boolean isBehind() {
    return lags().values().stream().anyMatch(lag -> lag > 0);
  }

  @Override
  void close();
}
