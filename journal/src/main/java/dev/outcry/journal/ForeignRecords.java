package dev.outcry.journal;

import com.google.common.cache.CacheBuilder;
import dev.outcry.runtime.Meters;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs and counts the records that this process skips because Outcry did not write them. Nothing of
 * a record is shown but its place. Thread-safe.
 */
public final class ForeignRecords {
  private static final Logger LOG = LoggerFactory.getLogger(ForeignRecords.class);
  private static final long QUIET_NS = TimeUnit.SECONDS.toNanos(10);

  /** Several readers meet the same record, some of them again and again. */
  private static final Set<List<Object>> NOTED =
      Collections.newSetFromMap(
          CacheBuilder.newBuilder().maximumSize(4096).<List<Object>, Boolean>build().asMap());

  private static final Map<TopicPartition, Long> LOGGED_AT_NS = new HashMap<>();

  private ForeignRecords() {}

  public static synchronized void skipped(ConsumerRecord<?, ?> record) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    if (!NOTED.add(List.of(partition, record.offset(), record.timestamp()))) {
      return;
    }
    Meters.counter(
            "foreign.records", "Skipped records that Outcry did not write", "topic", record.topic())
        .increment();
    long nowNs = System.nanoTime();
    Long lastNs = LOGGED_AT_NS.get(partition);
    if (lastNs == null || nowNs - lastNs >= QUIET_NS) {
      LOGGED_AT_NS.put(partition, nowNs);
      LOG.warn(
          "Skipping a record that Outcry did not write, at offset {} of {}."
              + " Any more there in the next 10 s are only counted",
          record.offset(),
          partition);
    }
  }
}
