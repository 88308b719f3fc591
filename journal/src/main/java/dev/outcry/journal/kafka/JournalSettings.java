package dev.outcry.journal.kafka;

import dev.outcry.journal.GroupTiming;
import java.util.Map;

/**
 * How to reach Kafka, and how to make the topics if they are missing.
 *
 * @param clientProperties given to every Kafka client, for SASL and TLS
 * @param partitions how many partitions new topics get; existing topics keep theirs
 * @param fsync whether brokers force each write to disk before they acknowledge it
 */
public record JournalSettings(
    String bootstrap,
    Map<String, String> clientProperties,
    int partitions,
    boolean fsync,
    GroupTiming timing) {
  public static final int DEFAULT_PARTITIONS = 8;
  public static final int MAX_PARTITIONS = 1024;

  public JournalSettings {
    clientProperties = Map.copyOf(clientProperties);
    if (partitions < 1 || partitions > MAX_PARTITIONS) {
      throw new IllegalArgumentException("partitions must be from 1 to " + MAX_PARTITIONS);
    }
  }

  public static JournalSettings of(String bootstrap) {
    return new JournalSettings(bootstrap, Map.of(), DEFAULT_PARTITIONS, false, GroupTiming.CLUSTER);
  }

  public JournalSettings withClients(Map<String, String> properties) {
    return new JournalSettings(bootstrap, properties, partitions, fsync, timing);
  }

  public JournalSettings withBootstrap(String brokers) {
    return new JournalSettings(brokers, clientProperties, partitions, fsync, timing);
  }

  public JournalSettings withPartitions(int count) {
    return new JournalSettings(bootstrap, clientProperties, count, fsync, timing);
  }

  /** Leaves out the client properties, which hold secrets. */
  @Override
  public String toString() {
    return "Kafka at " + bootstrap;
  }
}
