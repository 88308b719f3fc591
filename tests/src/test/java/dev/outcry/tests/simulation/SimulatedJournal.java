package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import com.google.protobuf.ByteString;
import dev.outcry.journal.ConsumerGroup;
import dev.outcry.journal.Formats;
import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.Journal;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.TransactionalWriter;
import dev.outcry.log.v1.FormatMark;
import dev.outcry.log.v1.SnapshotChunk;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * One process's Kafka clients. A real gateway or sequencer that retention overtakes exits, and a
 * client that it overtakes is refused. That is not simulated: those still read what was deleted.
 */
final class SimulatedJournal implements Journal {
  private final World world;
  private final SimulatedKafka kafka;
  final SimulatedProcess process;
  private final List<LogTail> tails = new ArrayList<>();
  private boolean followsEvents;
  private int unreadable = -1;
  private IntPredicate reallyOwns = partition -> false;

  SimulatedJournal(World world, SimulatedKafka kafka, SimulatedProcess process) {
    this.world = world;
    this.kafka = kafka;
    this.process = process;
  }

  /** Returns whether the process has read all that there is of what it follows. */
  boolean isCaughtUp() {
    return tails.stream().noneMatch(LogTail::isBehind);
  }

  boolean owns(int partition) {
    return reallyOwns.test(partition);
  }

  /** Makes a matcher see a newer format in a partition's commands, which stops that partition. */
  void makeUnreadable(int partition) {
    unreadable = partition;
  }

  boolean isSabotaged() {
    return unreadable >= 0;
  }

  @Override
  public int partitions() {
    return World.PARTITIONS;
  }

  @Override
  public GroupTiming timing() {
    return SimulatedGroup.TIMING;
  }

  @Override
  public void probe(
      List<TopicPartition> partitions, Duration timeout, ObjLongConsumer<TopicPartition> end) {
    world.after(
        world.latencyMs() + 2L * process.linkDelayMs(),
        () ->
            partitions.stream()
                .filter(p -> process.reachesKafka(p.partition()))
                .forEach(p -> end.accept(p, kafka.log(p).size())));
  }

  @Override
  public LogScanner scanner() {
    return new Scanner(false);
  }

  @Override
  public LogScanner committedScanner() {
    return new Scanner(true);
  }

  @Override
  public LogTail tail(Topic topic, String name, Map<String, Object> tuning) {
    followsEvents |= name.equals("events");
    LogTail tail = new Tail(topic, name);
    if (!topic.isEphemeral()) {
      tails.add(tail);
    }
    return tail;
  }

  @Override
  public LogWriter writer(String name, Map<String, Object> tuning) {
    return new SimulatedWriter(world, kafka, process, partition -> reallyOwns.test(partition));
  }

  @Override
  public TransactionalWriter transactionalWriter(
      String id, String name, Map<String, Object> tuning) {
    return new SimulatedTransactions(world, kafka, process, id);
  }

  @Override
  public void deleteBefore(TopicPartition partition, long offset) {
    process.callKafka(partition.partition());
    kafka.deleteBefore(partition, offset);
    process.callKafka(partition.partition());
  }

  @Override
  public void limitSegments(long bytes, Duration age) {
    process.callKafka(0);
  }

  private void requireKept(TopicPartition partition, long offset) {
    if (offset < kafka.start(partition) && !followsEvents) {
      world.countIf(true, Fault.READER_OVERTAKEN);
      throw new MissingDataException(partition, offset);
    }
  }

  @Override
  public ConsumerGroup joinGroup(String role, ConsumerGroup.Member member) {
    SimulatedGroup.Connection connection = kafka.group(role).connect(member, process);
    reallyOwns = connection::reallyOwns;
    return connection;
  }

  private final class Scanner implements LogScanner {
    private final boolean committedOnly;

    Scanner(boolean committedOnly) {
      this.committedOnly = committedOnly;
    }

    @Override
    public long start(TopicPartition partition) {
      return followsEvents ? 0 : kafka.start(partition);
    }

    @Override
    public long end(TopicPartition partition) {
      long end = kafka.log(partition).size();
      // The answer may be out of date by the time that it arrives.
      process.callKafka(partition.partition());
      return end;
    }

    @Override
    public OptionalLong firstSince(TopicPartition partition, long timeMs) {
      process.callKafka(partition.partition());
      return kafka.log(partition).stream()
          .skip(kafka.start(partition))
          .map(SimulatedKafka.Entry::record)
          .filter(record -> record != null && record.timestamp() >= timeMs)
          .mapToLong(ConsumerRecord::offset)
          .findFirst();
    }

    @Override
    public void scan(
        TopicPartition partition,
        long from,
        long to,
        Predicate<ConsumerRecord<byte[], byte[]>> visitor) {
      // Once a gateway has started, it scans the events only for a client that is behind.
      world.countIf(
          followsEvents && partition.topic().equals(Topic.EVENTS.kafkaName()),
          Fault.PAST_EVENTS_READ);
      process.callKafka(partition.partition());
      for (long offset = from; offset < to; offset++) {
        requireKept(partition, offset);
        SimulatedKafka.Entry entry = kafka.log(partition).get((int) offset);
        SimulatedKafka.Transaction transaction = committedOnly ? entry.transaction() : null;
        if (transaction != null && transaction.open) {
          throw new TimeoutException("an open transaction holds the reader back");
        }
        boolean visible = entry.record() != null && (transaction == null || transaction.committed);
        if (visible && !visitor.test(perhapsDamaged(entry.record()))) {
          return;
        }
      }
    }

    private ConsumerRecord<byte[], byte[]> perhapsDamaged(ConsumerRecord<byte[], byte[]> whole) {
      if (!whole.topic().equals(Topic.SNAPSHOTS.kafkaName())
          || ForeignWriter.wrote(whole)
          || isWhereTheLogStarts(whole)
          || !world.strikes(Fault.DAMAGED_SNAPSHOT, 0.25)) {
        return whole;
      }
      byte[] value = whole.value().clone();
      int at = world.random.nextInt(value.length);
      value[at] ^= (byte) world.between(1, 255);
      byte[] damaged = world.chance(0.5) ? Arrays.copyOf(value, at) : value;
      return new ConsumerRecord<>(
          whole.topic(), whole.partition(), whole.offset(), whole.key(), damaged);
    }

    /** Nothing can survive damage to every snapshot of a pruned log, so one is spared. */
    private boolean isWhereTheLogStarts(ConsumerRecord<byte[], byte[]> chunk) {
      return Formats.parse(SnapshotChunk.parser(), chunk.key(), Topic.SNAPSHOTS, -1).getLogOffset()
          == kafka.start(Topic.COMMANDS.partition(chunk.partition()));
    }

    @Override
    public void close() {}
  }

  private final class Tail implements LogTail {
    private final Topic topic;
    private final String name;
    private final Set<Integer> assigned = new TreeSet<>();
    private final long[] positions = new long[World.PARTITIONS];
    private long fetchAtMs;

    Tail(Topic topic, String name) {
      this.topic = topic;
      this.name = name;
    }

    @Override
    public void assign(Collection<Integer> partitions) {
      assigned.clear();
      assigned.addAll(partitions);
    }

    /** Where a node starts to read shows which kind of recovery it has made. */
    @Override
    public void seek(int partition, long offset) {
      check(assigned.contains(partition), "a seek in a partition that is not assigned", name);
      boolean jumps = offset > 0 && offset != positions[partition];
      boolean goesBack = offset < positions[partition] && reallyOwns.test(partition);
      world.countIf(name.equals("claims") && jumps, Fault.START_FROM_CHECKPOINT);
      world.countIf(name.equals("commands") && jumps, Fault.START_FROM_SNAPSHOT);
      world.countIf(name.equals("commands") && goesBack, Fault.REPLICA_RELOADED);
      positions[partition] = offset;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration wait) {
      if (!name.equals("claims")) {
        assigned.forEach(p -> requireKept(topic.partition(p), positions[p]));
      }
      if (name.equals("recording") && assigned.contains(0) && !kafka.missedByRecorder.isEmpty()) {
        throw new MissingDataException(topic.partition(0), kafka.missedByRecorder.remove());
      }
      if (world.nowMs() < fetchAtMs) {
        return ConsumerRecords.empty();
      }
      fetchAtMs = world.nowMs() + process.linkDelayMs();
      Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> polled = new LinkedHashMap<>();
      for (int partition : assigned) {
        List<SimulatedKafka.Entry> log = kafka.log(topic.partition(partition));
        int from = (int) positions[partition];
        int to =
            from >= log.size() || !process.reachesKafka(partition)
                ? from
                : Math.min(log.size(), from + world.pick(List.of(0, 1, 4, 50)));
        if (to > from) {
          polled.put(
              topic.partition(partition),
              log.subList(from, to).stream()
                  .map(SimulatedKafka.Entry::record)
                  .map(this::asSeen)
                  .toList());
          positions[partition] = to;
        }
      }
      return new ConsumerRecords<>(polled, Map.of());
    }

    private ConsumerRecord<byte[], byte[]> asSeen(ConsumerRecord<byte[], byte[]> record) {
      if (!name.equals("commands") || record.partition() != unreadable) {
        return record;
      }
      byte[] key =
          FormatMark.newBuilder()
              .setFormat(9)
              .setWriter(ByteString.copyFromUtf8("outcry"))
              .build()
              .toByteArray();
      return new ConsumerRecord<>(
          record.topic(), record.partition(), record.offset(), key, record.value());
    }

    @Override
    public Map<Integer, Long> lags() {
      Map<Integer, Long> lags = new HashMap<>();
      assigned.forEach(p -> lags.put(p, kafka.log(topic.partition(p)).size() - positions[p]));
      return lags;
    }

    @Override
    public void wakeUp() {
      // A simulated poll never waits.
    }

    @Override
    public void close() {}
  }
}
