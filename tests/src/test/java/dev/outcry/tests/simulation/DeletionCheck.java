package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import com.google.protobuf.Parser;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.RecorderProgress;
import dev.outcry.log.v1.SnapshotChunk;
import dev.outcry.matcher.node.RetentionPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What one partition must still hold after any deletion, judged from the brokers' own topics. */
record DeletionCheck(SimulatedKafka kafka, Replay replay, int partition) {
  private static final Duration GRACE = Duration.ofMillis(1500);

  /** Limits so tight that the log is cut again and again during the faults. */
  static final List<RetentionPolicy> POLICIES =
      List.of(
          RetentionPolicy.KEEP_ALL,
          new RetentionPolicy(Optional.of(Duration.ofSeconds(2)), OptionalLong.empty(), GRACE),
          new RetentionPolicy(Optional.empty(), OptionalLong.of(30_000), GRACE));

  void run() {
    long logStart = kafka.start(Topic.COMMANDS.partition(partition));
    long eventsStart = kafka.start(Topic.EVENTS.partition(partition));
    List<Long> snapshots =
        values(
                Topic.SNAPSHOTS,
                r ->
                    Formats.parse(SnapshotChunk.parser(), r.key(), Topic.SNAPSHOTS, -1)
                        .getLogOffset())
            .filter(offset -> offset >= logStart)
            .distinct()
            .boxed()
            .toList();
    check(
        snapshots.contains(logStart) && snapshots.size() >= 2,
        "retention left no two snapshots to restart from",
        logStart,
        snapshots);
    check(
        eventsStart <= replay.offsetOfFirstEventAfter(logStart),
        "retention deleted events that the log still leads to",
        eventsStart);
    check(replay.ageNs(logStart) >= GRACE.toNanos(), "retention deleted what was young", logStart);
    check(
        furthest(Topic.PROGRESS, EventPosition.parser(), EventPosition::getOffset).orElse(0)
            >= eventsStart,
        "retention passed the feeds",
        eventsStart);
    check(
        furthest(Topic.CHECKPOINTS, LogPosition.parser(), LogPosition::getOffset).orElse(0)
            >= logStart,
        "retention passed the sequencer's checkpoint",
        logStart);
    check(
        furthest(Topic.RECORDED, RecorderProgress.parser(), RecorderProgress::getOffset)
                .orElse(logStart)
            >= logStart,
        "retention passed the recorder",
        logStart);
  }

  /** The last position may be a stale node's, so the furthest is what has been reached. */
  private <T> OptionalLong furthest(Topic topic, Parser<T> parser, ToLongFunction<T> offset) {
    return values(topic, r -> offset.applyAsLong(Formats.parse(parser, r.value(), topic, -1)))
        .max();
  }

  private LongStream values(Topic topic, ToLongFunction<ConsumerRecord<byte[], byte[]>> value) {
    return kafka.log(topic.partition(partition)).stream()
        .skip(kafka.start(topic.partition(partition)))
        .filter(e -> e.record() != null && (e.transaction() == null || e.transaction().committed))
        .map(SimulatedKafka.Entry::record)
        .filter(record -> !ForeignWriter.wrote(record))
        .mapToLong(value);
  }
}
