package dev.outcry.journal;

import org.apache.kafka.common.TopicPartition;

/** A reader has asked for an offset that its partition does not hold. */
public final class MissingDataException extends JournalException {
  private static final long serialVersionUID = 1;

  private final TopicPartition partition;

  public MissingDataException(TopicPartition partition, long offset) {
    super(
        "%s has no offset %s: Kafka has lost or deleted data that is still needed"
            .formatted(partition, offset));
    this.partition = partition;
  }

  public int partition() {
    return partition.partition();
  }
}
