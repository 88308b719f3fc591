package dev.outcry.tests.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.sequencer.SequencerSettings;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RetentionIT extends OwnExchange {
  private static final Duration GRACE = Duration.ofMillis(300);
  private static final long LIMIT_BYTES = 400_000;

  private final SimpleMeterRegistry metrics = new SimpleMeterRegistry();

  @BeforeEach
  void watchMetrics() {
    // The log's own schedule then gives no snapshot, so retention must ask for them.
    snapshotInterval = SequencerSettings.DEFAULT_SNAPSHOT_INTERVAL;
    Metrics.addRegistry(metrics);
  }

  @AfterEach
  void leaveMetrics() {
    Metrics.removeRegistry(metrics);
  }

  @Test
  void deletesByAgeOnceTheRecorderAllowsAndEveryRoleRestarts() throws IOException {
    retention =
        new RetentionPolicy(Optional.of(Duration.ofSeconds(1)), OptionalLong.empty(), GRACE);
    recordUpTo(0);
    start();
    tradeUntilSnapshots(4);
    tradeUntil(() -> isHeldBy("recorder"));
    assertThat(starts()).containsOnly(0L);

    long third = snapshots().stream().mapToLong(Snapshot::logOffset).sorted().toArray()[2];
    recordUpTo(third);
    tradeUntil(() -> start(Topic.COMMANDS) > 0 && isHeldBy("recorder"));
    tradeUntil(() -> start(Topic.COMMANDS) >= third);
    assertThat(start(Topic.COMMANDS)).isEqualTo(third);

    recordUpTo(Long.MAX_VALUE);
    tradeUntil(() -> start(Topic.COMMANDS) > third && !starts().contains(0L));
    assertThat(setting(Topic.BOOK, "segment.ms")).isEqualTo("60000");
    assertRestartsAndPassesTheAudit();
  }

  @Test
  void deletesNothingUntilAskedAndThenDeletesBySizeWhatCameBeforeToo() throws IOException {
    snapshotInterval = 200;
    start();
    tradeUntilSnapshots(2);
    tradeUntil(() -> snapshots().get(0).logBytes() > 3 * LIMIT_BYTES);
    assertThat(Thread.getAllStackTraces().keySet())
        .extracting(Thread::getName)
        .contains("outcry-feeds")
        .doesNotContain("outcry-retention");
    stop();
    assertThat(starts()).containsOnly(0L);
    assertThat(setting(Topic.EVENTS, "segment.bytes")).isEqualTo(String.valueOf(256 << 20));

    retention = new RetentionPolicy(Optional.empty(), OptionalLong.of(LIMIT_BYTES), GRACE);
    start();
    eventually()
        .until(
            () -> {
              // Trades move the log's clock past the grace.
              trade(1);
              return storedBytes() <= LIMIT_BYTES;
            });
    assertThat(storedBytes()).isGreaterThan(LIMIT_BYTES / 4);
    assertThat(setting(Topic.EVENTS, "segment.bytes")).isEqualTo(String.valueOf(4 << 20));
    assertRestartsAndPassesTheAudit();
  }

  @Test
  void aFailureIsReportedAndTradingGoesOn() throws IOException {
    retention = new RetentionPolicy(Optional.empty(), OptionalLong.of(1), GRACE);
    append(Topic.RECORDED, StoredPositions.key(0), newerFormat());
    start();
    tradeUntil(() -> isHeldBy("error"));
    trade(1);
    assertThat(matcher.isReady()).isTrue();
    assertThat(starts()).containsOnly(0L);

    // The last few positions are all read.
    IntStream.range(0, 16).forEach(i -> recordUpTo(Long.MAX_VALUE));
    tradeUntil(() -> start(Topic.COMMANDS) > 0 && !isHeldBy("error"));
  }

  private void assertRestartsAndPassesTheAudit() throws IOException {
    stop();
    start();
    assertThat(restingIds()).containsExactly(1L);
    trade(1);
    assertThat(outcry("audit").lines().get(1)).contains("ok, from a snapshot");
  }

  private void tradeUntil(BooleanSupplier done) {
    eventually()
        .until(
            () -> {
              trade(50);
              return done.getAsBoolean();
            });
  }

  private boolean isHeldBy(String cause) {
    var gauge =
        metrics.find("outcry.retention.held").tags("partition", "0", "cause", cause).gauge();
    return gauge != null && gauge.value() == 1;
  }

  /** Returns the bytes of the keys and values that the commands and events still hold. */
  private long storedBytes() {
    long[] bytes = {0};
    try (LogScanner scanner = journal.scanner()) {
      for (Topic topic : List.of(Topic.COMMANDS, Topic.EVENTS)) {
        TopicPartition partition = topic.partition(0);
        scanner.scan(
            partition,
            scanner.start(partition),
            scanner.end(partition),
            record -> (bytes[0] += record.key().length + record.value().length) > 0);
      }
    } catch (MissingDataException cutMeanwhile) {
      return storedBytes();
    }
    return bytes[0];
  }
}
