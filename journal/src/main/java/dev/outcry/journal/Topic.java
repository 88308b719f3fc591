package dev.outcry.journal;

import dev.outcry.wire.Topics;
import java.util.List;
import org.apache.kafka.common.TopicPartition;

/** The exchange's topics. A symbol has the same partition number in all that have several. */
public enum Topic {
  /** Pins each symbol to a partition. */
  DIRECTORY("outcry.directory"),
  /** The log, from which all else follows. */
  COMMANDS("outcry.commands"),
  EVENTS("outcry.events"),
  TRADES(Topics.TRADES),
  BOOK(Topics.BOOK),
  SNAPSHOTS("outcry.snapshots"),
  /** Where a sequencer can start to read the commands. */
  CHECKPOINTS("outcry.checkpoints"),
  /** How far the events have been copied to the public feeds. */
  PROGRESS("outcry.progress"),
  /** How far the commands have been recorded in the history database, if there is one. */
  RECORDED("outcry.recorded"),
  /** The API keys, hashed, and their revocations. */
  KEYS("outcry.keys"),
  /** What each node says of itself. It is kept for minutes only. */
  NODES("outcry.nodes");

  /** The topics that grow with trading, and that retention cuts. */
  public static final List<Topic> PRUNED = List.of(COMMANDS, EVENTS, SNAPSHOTS, TRADES, BOOK);

  private final String kafkaName;

  Topic(String kafkaName) {
    this.kafkaName = kafkaName;
  }

  public String kafkaName() {
    return kafkaName;
  }

  public TopicPartition partition(int partition) {
    return new TopicPartition(kafkaName, partition);
  }

  public boolean isSharded() {
    return this != DIRECTORY && this != KEYS && this != NODES;
  }

  /** Its records are kept for minutes only, and nothing depends on them. */
  public boolean isEphemeral() {
    return this == NODES;
  }

  /** Only the last record of these matters. */
  public boolean isCompacted() {
    return this == CHECKPOINTS || this == PROGRESS || this == RECORDED;
  }

  /** Nothing is rebuilt from these, so an operator may give them any retention. */
  public boolean isPublic() {
    return this == TRADES || this == BOOK;
  }

  @Override
  public String toString() {
    return kafkaName;
  }
}
