package dev.outcry.journal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * All that the roles use of Kafka. {@code KafkaJournal} is the real one, and the simulation has
 * another. Thread-safe, but each client that it makes is for one thread.
 *
 * <p>Clients throw Kafka's own exceptions. A {@code RetriableException} is worth another try, and a
 * {@link JournalException} is not. A {@code tuning} holds Kafka client settings that affect only
 * speed, and a {@code name} goes into the client's id.
 */
public interface Journal {
  /** How long one Kafka operation may take before it counts as failed. */
  Duration TIMEOUT = Duration.ofSeconds(15);

  /** The longest that a fetch may wait for records, since a request times out soon after. */
  int LONGEST_FETCH_WAIT_MS = 4000;

  int partitions();

  /**
   * Asks where these partitions end, without waiting. Each answer that comes in time is passed on,
   * from another thread, and a partition that cannot be reached gives none.
   */
  void probe(
      List<TopicPartition> partitions, Duration timeout, ObjLongConsumer<TopicPartition> end);

  GroupTiming timing();

  /** Makes a scanner that sees every record, those of open and aborted transactions too. */
  LogScanner scanner();

  LogScanner committedScanner();

  LogTail tail(Topic topic, String name, Map<String, Object> tuning);

  /**
   * Makes a tail for the order path. A poll that empties a fetch sends the next fetch before it
   * returns, which delays its records. A limit of one record avoids that, but costs a poll for each
   * record, and polls get dearer with each partition. So the limit is used with one partition only.
   */
  default LogTail lowLatencyTail(Topic topic, String name, int fetchWaitMs) {
    int limit = partitions() == 1 ? 1 : 2000;
    return tail(topic, name, Map.of("max.poll.records", limit, "fetch.max.wait.ms", fetchWaitMs));
  }

  LogWriter writer(String name, Map<String, Object> tuning);

  /** Fences every earlier writer with this id, and waits until their last transaction has ended. */
  TransactionalWriter transactionalWriter(String id, String name, Map<String, Object> tuning);

  /** Deletes a partition's records before an offset, for good. It blocks. */
  void deleteBefore(TopicPartition partition, long offset);

  /**
   * Has the {@link Topic#PRUNED} topics start a new segment at about this size or age. It blocks.
   */
  void limitSegments(long bytes, Duration age);

  ConsumerGroup joinGroup(String role, ConsumerGroup.Member member);
}
