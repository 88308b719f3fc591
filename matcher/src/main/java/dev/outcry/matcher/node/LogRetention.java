package dev.outcry.matcher.node;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.matcher.node.PruningPlan.Hold;
import dev.outcry.runtime.Meters;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The retention thread. It keeps a {@link PartitionRetention} going for each partition that the
 * node owns, and reports those that stay beyond their limit. Trading does not depend on it, so a
 * failure here is reported and tried again, and never fails the node.
 */
final class LogRetention implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LogRetention.class);
  private static final long REMINDER_NS = Duration.ofMinutes(10).toNanos();

  private final Journal journal;
  private final Platform platform;
  private final RetentionPolicy policy;
  private final Supplier<Map<Integer, LogMark>> owned;
  private final SnapshotStore store;
  private final LogScanner committed;
  private final Worker worker;
  private final Map<Integer, PartitionRetention> partitions = new HashMap<>();
  private final Map<Integer, Long> warnAtNs = new HashMap<>();
  private final List<MultiGauge.Row<?>> heldRows = new ArrayList<>();
  private final MultiGauge held =
      MultiGauge.builder("outcry.retention.held")
          .description("1 while the partition's log is kept beyond its limit, for this cause")
          .register(Meters.registry());
  private boolean segmentsLimited;

  /**
   * Starts the thread.
   *
   * @param policy for each partition
   * @param owned tells how far the matching thread has come in each partition that it publishes
   */
  LogRetention(NodeContext node, RetentionPolicy policy, Supplier<Map<Integer, LogMark>> owned) {
    this.policy = policy;
    this.owned = owned;
    journal = node.journal();
    platform = node.platform();
    store = new SnapshotStore(journal);
    committed = journal.committedScanner();
    worker = node.newWorker("retention");
    worker.start(this::step, this::finish);
  }

  private Duration step() {
    segmentsLimited = segmentsLimited || limitSegments();
    Map<Integer, LogMark> marks = owned.get();
    partitions.keySet().retainAll(marks.keySet());
    warnAtNs.keySet().retainAll(marks.keySet());
    heldRows.clear();
    marks.forEach(this::enforce);
    held.register(heldRows, true);
    return policy.grace().dividedBy(RetentionPolicy.STEPS);
  }

  /** Kafka frees only whole segments, so they must be small beside the limits. */
  private boolean limitSegments() {
    try {
      journal.limitSegments(
          policy.bytes().orElse(Long.MAX_VALUE) / RetentionPolicy.STEPS / Topic.PRUNED.size(),
          Duration.ofNanos(policy.ageNs() / RetentionPolicy.STEPS));
    } catch (InterruptException e) {
      throw e;
    } catch (RetriableException e) {
      return false;
    } catch (RuntimeException e) {
      LOG.warn("Cannot set the size of segments, so Kafka may free space late: {}", e.toString());
    }
    return true;
  }

  private void enforce(int partition, LogMark now) {
    try {
      partitions
          .computeIfAbsent(
              partition, p -> new PartitionRetention(journal, store, committed, policy, p))
          .enforce(now)
          .ifPresentOrElse(
              hold -> report(partition, hold.name().toLowerCase(Locale.ROOT), explain(hold)),
              () -> warnAtNs.remove(partition));
    } catch (InterruptException e) {
      throw e;
    } catch (RuntimeException e) {
      report(
          partition,
          "error",
          e instanceof JournalException ? String.valueOf(e.getMessage()) : e.toString());
    }
  }

  private static String explain(Hold hold) {
    return switch (hold) {
      case SNAPSHOTS -> "it has no two later snapshots";
      case FEEDS -> "the feeds are behind";
      case CHECKPOINT -> "its sequencer's checkpoint is behind";
      case RECORDER ->
          "a recorder is behind; if there is none any more, run outcry prune --forget-recorder";
    };
  }

  /** A short hold is usual, so only one that lasts is logged. */
  private void report(int partition, String cause, String explanation) {
    heldRows.add(
        MultiGauge.Row.of(Tags.of("partition", String.valueOf(partition), "cause", cause), 1));
    long nowNs = platform.monotonicNs();
    if (nowNs - warnAtNs.computeIfAbsent(partition, p -> nowNs + policy.grace().toNanos()) >= 0) {
      LOG.warn("Partition {}'s log is kept beyond its limit: {}", partition, explanation);
      warnAtNs.put(partition, nowNs + REMINDER_NS);
    }
  }

  private void finish() {
    held.register(List.of(), true);
    store.close();
    committed.close();
  }

  @Override
  public void close() {
    worker.close();
  }
}
