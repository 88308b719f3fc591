package dev.outcry.recorder;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import dev.outcry.history.HistoryException;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.history.write.HistoryStore;
import dev.outcry.history.write.RowBatch;
import dev.outcry.journal.BlockingCalls;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.status.StatusReporter;
import dev.outcry.log.v1.Duties;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.runtime.FatalException;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The recorder's main thread. It replays the commands of its partitions, and passes their rows to
 * the {@link BatchWriter}. It stops reading while too many rows wait, so a slow or dead database
 * only makes it fall behind.
 */
final class RecordingLoop implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RecordingLoop.class);

  /** Two batches, at about 500 bytes a row, may take a sixteenth of the heap. */
  private static final int HEAP_BYTES_A_ROW = 16_000;

  /** A batch is written at once when it has this many rows. One log record is never split. */
  private static final int FULL_ROWS =
      (int) Math.min(150_000, Runtime.getRuntime().maxMemory() / HEAP_BYTES_A_ROW);

  /** The pause once all is read. It makes fetches large, which leaves the CPU to the trading. */
  private static final Duration PAUSE = Duration.ofMillis(25);

  private static final Duration IDLE_WAIT = Duration.ofMillis(500);
  private static final long REPORT_NS = TimeUnit.SECONDS.toNanos(2);
  private static final long RETRY_NS = TimeUnit.SECONDS.toNanos(1);

  /** Trying again costs a replay, and mostly needs the operator to have done something. */
  private static final long FAULT_RETRY_NS = TimeUnit.SECONDS.toNanos(20);

  private final Platform platform;
  private final StatusReporter status;
  private final Runnable doubtOwnership;
  private final Worker worker;
  private final LogTail commands;
  private final RecorderLog log;
  private final BlockingCalls kafka;
  private final BatchWriter writer;
  private final RecorderHealth health;
  private final Map<Integer, PartitionDuty> duties = new TreeMap<>();
  private final Deque<ConsumerRecord<byte[], byte[]>> polled = new ArrayDeque<>();
  private Set<Integer> reading = Set.of();
  private boolean assigned;
  private boolean reporting;
  private long reportAtNs;
  private volatile boolean ready;

  /**
   * Starts with no partition.
   *
   * @param doubtOwnership is run when another recorder turns out to have written
   * @param setWarm is told whether this recorder would take a partition from another
   */
  RecordingLoop(
      NodeContext node,
      StatusReporter status,
      HistoryStore store,
      HistoryRetention retention,
      Runnable doubtOwnership,
      BiConsumer<Integer, Boolean> setWarm) {
    platform = node.platform();
    this.status = status;
    this.doubtOwnership = doubtOwnership;
    log = RecorderLog.register(node.journal());
    commands = node.journal().tail(Topic.COMMANDS, "recording", Map.of("max.poll.records", 5000));
    worker = node.newWorker(RecorderNode.ROLE);
    kafka = new BlockingCalls(node, "recorder-log", this::post, log::close);
    writer = new BatchWriter(node, store, retention, this::post);
    health = new RecorderHealth(node, status, writer, setWarm);
    status.watch().onReport(report -> worker.execute(() -> health.peerSeen(report)));
    reportAtNs = platform.monotonicNs();
    worker.start(this::step, commands::close);
  }

  /** Callable from any thread. */
  void assign(Duties given) {
    List<Integer> partitions = given.getOwnedList();
    post(
        () -> {
          duties.keySet().retainAll(partitions);
          partitions.forEach(
              p -> duties.putIfAbsent(p, new PartitionDuty(p, platform.monotonicNs())));
          health.offer(given.getIncomingList());
          assigned = true;
        });
  }

  /** Returns whether it can write, and every partition that it owns is being recorded. */
  boolean isReady() {
    return ready;
  }

  CompletableFuture<HistoryException> refused() {
    return writer.refused.copy();
  }

  private void post(Runnable task) {
    worker.execute(task);
    commands.wakeUp();
  }

  private Duration step() {
    long nowNs = platform.monotonicNs();
    List<PartitionDuty> loaded = advanceDuties(nowNs);
    if (!reporting && nowNs - reportAtNs >= 0) {
      report();
    }
    int waitingRows = loaded.stream().mapToInt(PartitionDuty::waitingRows).sum();
    boolean hasBatch = loaded.stream().anyMatch(PartitionDuty::hasBatch);
    if (hasBatch && writer.isDue(nowNs, waitingRows >= FULL_ROWS)) {
      write(loaded);
      return Duration.ZERO;
    }
    // One recorder does all the deleting, since that is not done by partition.
    writer.step(nowNs, /* expires= */ duties.containsKey(0));
    if (loaded.isEmpty() || waitingRows >= FULL_ROWS) {
      return PAUSE.multipliedBy(4);
    }
    boolean read = read(FULL_ROWS - waitingRows, hasBatch ? Duration.ZERO : IDLE_WAIT);
    boolean more = !polled.isEmpty() || commands.isBehind();
    return (more && read) || !hasBatch ? Duration.ZERO : PAUSE;
  }

  /** Starts the loads that are due, and returns the duties that are loaded. */
  private List<PartitionDuty> advanceDuties(long nowNs) {
    List<PartitionDuty> loaded = new ArrayList<>();
    for (PartitionDuty duty : duties.values()) {
      if (duty.recording != null) {
        loaded.add(duty);
      } else if (!duty.loading && nowNs - duty.loadAtNs >= 0) {
        load(duty);
      }
    }
    health.step(nowNs, duties);
    ready = assigned && loaded.size() == duties.size() && writer.works();
    follow(loaded.stream().map(duty -> duty.partition).collect(Collectors.toSet()));
    return loaded;
  }

  private void follow(Set<Integer> partitions) {
    if (!partitions.equals(reading)) {
      reading = partitions;
      commands.assign(partitions);
      polled.removeIf(record -> !partitions.contains(record.partition()));
    }
  }

  private void load(PartitionDuty duty) {
    duty.loading = true;
    writer.resume(
        duty.partition,
        from -> {
          duty.loadedFrom = from.position().nextOffset();
          kafka.run(
              () -> log.restore(from.position()),
              state -> ifOwned(duty, () -> start(duty, state, from)),
              cause -> ifOwned(duty, () -> stop(duty, cause)));
        },
        () -> duty.unload(platform.monotonicNs() + RETRY_NS));
  }

  private void start(PartitionDuty duty, Partition state, HistoryStore.Resumption from) {
    try {
      duty.recording = new PartitionRecording(state, from);
    } catch (FatalException e) {
      stop(duty, e);
      return;
    }
    duty.committed = from.position().nextOffset();
    polled.removeIf(record -> record.partition() == duty.partition);
    follow(Sets.union(reading, Set.of(duty.partition)).immutableCopy());
    commands.seek(duty.partition, state.nextOffset());
  }

  /** A duty that was taken away and given back is another object, with a load of its own. */
  private void ifOwned(PartitionDuty duty, Runnable action) {
    if (duty.equals(duties.get(duty.partition))) {
      action.run();
    }
  }

  /**
   * A recorder that has been frozen may find the log pruned only because another has recorded it.
   * So a failure counts as a fault once it has come twice with the database at the same position.
   * Pruning may also overtake each replay up to that position, so a missing record counts only if
   * it is the same one.
   */
  private void stop(PartitionDuty duty, RuntimeException cause) {
    String missed = cause instanceof MissingDataException ? cause.toString() : "";
    if (duty.failedFrom != duty.loadedFrom || !duty.missed.equals(missed)) {
      LOG.info("Partition {} is loaded again, after: {}", duty.partition, cause.getMessage());
      duty.failedFrom = duty.loadedFrom;
      duty.missed = missed;
      duty.unload(platform.monotonicNs());
      return;
    }
    String fault =
        cause instanceof FatalException ? String.valueOf(cause.getMessage()) : cause.toString();
    if (!fault.equals(duty.fault)) {
      LOG.error("Partition {} is not being recorded: {}", duty.partition, fault);
    }
    duty.fault = fault;
    duty.unload(platform.monotonicNs() + FAULT_RETRY_NS);
    writer.setFault(duty.partition, fault);
  }

  /** Replays until about so many more rows wait, and returns whether there was anything to read. */
  private boolean read(int room, Duration wait) {
    if (polled.isEmpty()) {
      try {
        commands.poll(wait).forEach(polled::add);
      } catch (MissingDataException e) {
        stop(Objects.requireNonNull(duties.get(e.partition())), e);
      }
    }
    boolean any = !polled.isEmpty();
    while (room > 0 && !polled.isEmpty()) {
      ConsumerRecord<byte[], byte[]> record = polled.remove();
      PartitionDuty duty = Objects.requireNonNull(duties.get(record.partition()));
      int before = duty.waitingRows();
      try {
        if (duty.recording != null) {
          duty.recording.apply(record);
        }
      } catch (RuntimeException e) {
        stop(duty, e);
      }
      room -= duty.waitingRows() - before;
    }
    return any;
  }

  private void write(List<PartitionDuty> loaded) {
    List<RowBatch> batches = new ArrayList<>();
    List<Consumer<Set<Integer>>> afterwards = new ArrayList<>();
    for (PartitionDuty duty : loaded) {
      PartitionRecording recording = duty.recording;
      if (recording != null && recording.hasBatch()) {
        batches.add(recording.takeBatch());
        long offset = recording.nextOffset();
        afterwards.add(
            conflicts -> {
              if (recording.equals(duty.recording)) {
                written(duty, offset, conflicts.contains(duty.partition));
              }
            });
      }
    }
    writer.write(batches, conflicts -> afterwards.forEach(each -> each.accept(conflicts)));
  }

  private void written(PartitionDuty duty, long offset, boolean conflict) {
    if (conflict) {
      LOG.info("The database has moved in partition {}, which is loaded again", duty.partition);
      duty.unload(platform.monotonicNs() + RETRY_NS);
      doubtOwnership.run();
    } else {
      duty.committed = offset;
      duty.fault = "";
    }
  }

  private void report() {
    Set<Integer> owned = new TreeSet<>(duties.keySet());
    Map<Integer, Long> committed = new TreeMap<>();
    for (PartitionDuty duty : duties.values()) {
      if (duty.committed != null) {
        committed.put(duty.partition, duty.committed);
      }
    }
    reporting = true;
    kafka.run(
        () -> log.report(owned, committed),
        lags -> {
          Maps.filterKeys(lags, duties::containsKey).forEach(status::setLag);
          reporting = false;
          reportAtNs = platform.monotonicNs() + REPORT_NS;
        },
        cause -> {
          throw cause;
        });
  }

  @Override
  public void close() {
    worker.close();
    writer.close();
    kafka.close();
  }
}
