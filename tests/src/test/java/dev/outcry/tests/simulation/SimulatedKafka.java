package dev.outcry.tests.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * The brokers: topics that lose only what they are told to delete, transactions, and consumer
 * groups.
 */
final class SimulatedKafka {
  /** The records of a transaction are in their topics before it ends, but are not yet committed. */
  static final class Transaction {
    final List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    boolean open = true;
    boolean committed;
  }

  /** One offset. The marker that ends a transaction takes an offset, and has no record. */
  record Entry(
      @Nullable ConsumerRecord<byte[], byte[]> record, @Nullable Transaction transaction) {}

  private final World world;
  private final Truth truth;
  private final Map<TopicPartition, List<Entry>> logs = new HashMap<>();
  private final Map<TopicPartition, Long> starts = new HashMap<>();
  private final Map<String, SimulatedGroup> groups = new HashMap<>();
  private final Map<String, Integer> epochs = new HashMap<>();
  private final Map<String, Transaction> openTransactions = new HashMap<>();
  private final long[] fullUntilMs = new long[World.PARTITIONS];

  /** Offsets of partition 0 that a recorder's next polls find missing, one for each. */
  final Queue<Long> missedByRecorder = new ArrayDeque<>();

  SimulatedKafka(World world, Truth truth) {
    this.world = world;
    this.truth = truth;
    world.addActor(this::fillDisk);
  }

  /** The broker that leads a partition of every topic then serves reads, and takes no writes. */
  private void fillDisk() {
    if (world.strikes(Fault.DISK_FULL, 0.001)) {
      fullUntilMs[world.random.nextInt(World.PARTITIONS)] =
          world.nowMs() + world.between(100, 4000);
    }
  }

  boolean hasRoom(int partition) {
    return world.nowMs() >= fullUntilMs[partition];
  }

  List<Entry> log(TopicPartition partition) {
    return logs.computeIfAbsent(partition, p -> new ArrayList<>());
  }

  /** Returns the first offset that readers can have. The log keeps the rest, for the checks. */
  long start(TopicPartition partition) {
    return starts.getOrDefault(partition, 0L);
  }

  void deleteBefore(TopicPartition partition, long offset) {
    World.check(offset <= log(partition).size(), "a deletion is past the end", partition, offset);
    starts.merge(partition, offset, Math::max);
    world.countIf(world.isStormy(), Fault.LOG_PRUNED);
    new DeletionCheck(this, truth.of(partition.partition()), partition.partition()).run();
  }

  SimulatedGroup group(String role) {
    return groups.computeIfAbsent(role, r -> new SimulatedGroup(world));
  }

  /** Appends a record. It is checked against the truth before any reader sees it. */
  void append(ProducerRecord<byte[], byte[]> sent) {
    ConsumerRecord<byte[], byte[]> record = append(sent, null);
    truth.of(record.partition()).appended(record);
  }

  private ConsumerRecord<byte[], byte[]> append(
      ProducerRecord<byte[], byte[]> sent, @Nullable Transaction transaction) {
    List<Entry> log = log(new TopicPartition(sent.topic(), sent.partition()));
    var record =
        new ConsumerRecord<>(
            sent.topic(),
            sent.partition(),
            log.size(),
            world.nowNs() / 1_000_000,
            TimestampType.LOG_APPEND_TIME,
            ConsumerRecord.NULL_SIZE,
            ConsumerRecord.NULL_SIZE,
            sent.key(),
            sent.value(),
            sent.headers(),
            Optional.empty());
    log.add(new Entry(record, transaction));
    return record;
  }

  /** Aborts the open transaction of this id, and returns the only epoch that may now use it. */
  int fence(String id) {
    endTransaction(id, false);
    return epochs.merge(id, 1, Integer::sum);
  }

  void checkEpoch(String id, int epoch) {
    if (epochs.get(id) != epoch) {
      world.countIf(true, Fault.FEED_FENCED);
      throw new ProducerFencedException("simulated");
    }
  }

  void appendInTransaction(String id, ProducerRecord<byte[], byte[]> sent) {
    Transaction transaction = openTransactions.computeIfAbsent(id, i -> new Transaction());
    transaction.records.add(append(sent, transaction));
  }

  void endTransaction(String id, boolean commit) {
    Transaction transaction = openTransactions.remove(id);
    if (transaction == null) {
      return;
    }
    transaction.open = false;
    transaction.committed = commit;
    transaction.records.stream()
        .map(record -> new TopicPartition(record.topic(), record.partition()))
        .distinct()
        .forEach(partition -> log(partition).add(new Entry(null, null)));
    if (commit) {
      transaction.records.forEach(record -> truth.of(record.partition()).appended(record));
    }
  }
}
