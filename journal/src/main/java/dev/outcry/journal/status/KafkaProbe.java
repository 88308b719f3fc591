package dev.outcry.journal.status;

import dev.outcry.journal.Journal;
import dev.outcry.journal.Topic;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds out which partitions of the commands and the events a node can reach, by asking Kafka where
 * they end. Silence is counted in rounds and not in time, so a pause of this process is not taken
 * for a cut. Thread-safe.
 */
final class KafkaProbe {
  private static final int SILENT_ROUNDS = 4;

  private final Journal journal;
  private final List<TopicPartition> probed;
  private final AtomicIntegerArray unanswered;
  private final AtomicLongArray ends;

  KafkaProbe(Journal journal) {
    this.journal = journal;
    probed =
        Stream.of(Topic.COMMANDS, Topic.EVENTS)
            .flatMap(topic -> IntStream.range(0, journal.partitions()).mapToObj(topic::partition))
            .toList();
    unanswered = new AtomicIntegerArray(probed.size());
    ends = new AtomicLongArray(probed.size());
  }

  /** Starts a round, which counts for as many heartbeats of the group as it will last. */
  void ask(int heartbeats) {
    for (int i = 0; i < probed.size(); i++) {
      unanswered.updateAndGet(i, rounds -> Math.min(rounds, SILENT_ROUNDS) + heartbeats);
    }
    journal.probe(probed, journal.timing().heartbeat().multipliedBy(SILENT_ROUNDS), this::answered);
  }

  private void answered(TopicPartition partition, long end) {
    boolean commands = partition.topic().equals(Topic.COMMANDS.kafkaName());
    int index = indexOf(commands ? Topic.COMMANDS : Topic.EVENTS, partition.partition());
    ends.set(index, end);
    unanswered.set(index, 0);
  }

  boolean reaches(Topic topic, int partition) {
    return reaches(indexOf(topic, partition));
  }

  private boolean reaches(int index) {
    return unanswered.get(index) <= SILENT_ROUNDS;
  }

  /** Returns whether no partition has answered for half of the rounds that make a cut. */
  boolean isFallingSilent() {
    return IntStream.range(0, probed.size()).allMatch(i -> unanswered.get(i) > SILENT_ROUNDS / 2);
  }

  long countReached() {
    return IntStream.range(0, probed.size()).filter(this::reaches).count();
  }

  long end(Topic topic, int partition) {
    return ends.get(indexOf(topic, partition));
  }

  private int indexOf(Topic topic, int partition) {
    return (topic == Topic.COMMANDS ? 0 : probed.size() / 2) + partition;
  }
}
