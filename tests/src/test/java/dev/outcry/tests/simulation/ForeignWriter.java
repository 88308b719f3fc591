package dev.outcry.tests.simulation;

import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.log.v1.EventPosition;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Another program, which appends junk and stray copies to the internal topics. */
record ForeignWriter(World world, SimulatedKafka kafka) {
  /** Tells the checks, which do not trust the product to, that a record is foreign. */
  private static final String LABEL = "foreign";

  private static final List<Topic> TOPICS =
      Stream.of(Topic.values()).filter(topic -> !topic.isPublic()).toList();

  static boolean wrote(ConsumerRecord<?, ?> record) {
    return record.headers().lastHeader(LABEL) != null;
  }

  void step() {
    if (world.strikes(Fault.FOREIGN_RECORD, 0.04)) {
      Topic topic = world.pick(TOPICS);
      append(topic, topic.isSharded() ? world.random.nextInt(World.PARTITIONS) : 0, junk(), junk());
    }
    if (world.strikes(Fault.RECORD_OF_ANOTHER_PARTITION, 0.04)) {
      copy(world.pick(TOPICS.stream().filter(Topic::isSharded).toList()));
    }
  }

  private byte @Nullable [] junk() {
    byte[] noise = new byte[world.between(8, 40)];
    world.random.nextBytes(noise);
    return world.pick(
        Arrays.asList(
            null,
            noise,
            "hello".getBytes(StandardCharsets.UTF_8),
            new byte[] {8, 1},
            new byte[] {8, 9}));
  }

  /** Copies a run of records, so that one of them is likely to have the number that is due. */
  private void copy(Topic topic) {
    int from = world.random.nextInt(World.PARTITIONS);
    int to = (from + 1) % World.PARTITIONS;
    if (topic == Topic.EVENTS && !hasTimeline(to)) {
      return;
    }
    List<ConsumerRecord<byte[], byte[]>> source = own(topic, from);
    int middle = Math.min(source.size(), own(topic, to).size());
    for (var record :
        source.subList(Math.max(0, middle - 3), Math.min(source.size(), middle + 3))) {
      if (topic != Topic.COMMANDS || !LogFollower.headerOf(0, record.key()).hasClaim()) {
        append(topic, to, record.key(), record.value());
      } else if (!isAt(record, kafka.log(topic.partition(to)).size())) {
        // A claim counts whoever wrote it, and the owner must then claim again. At its own offset
        // it would be the same epoch, and nothing could tell copies of its batches from true ones.
        kafka.append(new ProducerRecord<>(topic.kafkaName(), to, record.key(), record.value()));
      }
    }
  }

  /** Returns whether a claim, or a duplicate of it, has this offset in its own partition. */
  private boolean isAt(ConsumerRecord<byte[], byte[]> claim, long offset) {
    return own(Topic.COMMANDS, claim.partition()).stream()
        .anyMatch(other -> other.offset() == offset && Arrays.equals(other.key(), claim.key()));
  }

  /** Events have no seal before the first timeline. */
  private boolean hasTimeline(int partition) {
    return own(Topic.PROGRESS, partition).stream()
        .anyMatch(
            r ->
                Formats.parse(EventPosition.parser(), r.value(), Topic.PROGRESS, -1).getTimeline()
                    != 0);
  }

  private List<ConsumerRecord<byte[], byte[]>> own(Topic topic, int partition) {
    return kafka.log(topic.partition(partition)).stream()
        .map(SimulatedKafka.Entry::record)
        .filter(record -> record != null && !wrote(record))
        .toList();
  }

  private void append(Topic topic, int partition, byte @Nullable [] key, byte @Nullable [] value) {
    var record = new ProducerRecord<>(topic.kafkaName(), partition, key, value);
    record.headers().add(LABEL, new byte[0]);
    kafka.append(record);
  }
}
