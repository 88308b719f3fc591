package dev.outcry.recorder;

import com.google.common.primitives.Longs;
import dev.outcry.history.HistoryException;
import dev.outcry.history.write.HistoryRetention;
import dev.outcry.history.write.HistoryStore;
import dev.outcry.history.write.RowBatch;
import dev.outcry.journal.NodeContext;
import dev.outcry.runtime.Meters;
import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a recorder's calls to the database on a thread that may block, and decides when. Only the
 * recorder's main thread uses it, and results come back there.
 */
final class BatchWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BatchWriter.class);
  private static final Timer WRITES = Meters.histogram("recorder.write", "One commit of rows");
  private static final Counter ROWS = Meters.counter("recorder.rows", "Rows sent to the database");
  private static final long LEAST_REST_NS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long LONGEST_REST_NS = TimeUnit.MILLISECONDS.toNanos(750);
  private static final long RETRY_NS = TimeUnit.SECONDS.toNanos(1);
  private static final long SUSPECT_NS = TimeUnit.SECONDS.toNanos(2);
  private static final long EXPIRY_NS = TimeUnit.SECONDS.toNanos(20);

  /** Completes when the database first turns the recorder away, as for a wrong password. */
  final CompletableFuture<HistoryException> refused = new CompletableFuture<>();

  private final Platform platform;
  private final HistoryStore store;
  private final HistoryRetention retention;
  private final Executor caller;
  private final Worker worker;
  private final Worker pinger;
  private boolean writing;
  private boolean expiring;
  private @Nullable Runnable retry;
  private long writeAtNs;
  private long lastWriteNs;
  private long expireAtNs;
  private String outage = "";
  private boolean answered;
  private int calls;

  /** When to ask whether the database is there, if the present call has not returned by then. */
  private long pingAtNs;

  private boolean pinging;

  /** Starts the thread, which closes the store when it ends. */
  BatchWriter(NodeContext node, HistoryStore store, HistoryRetention retention, Executor caller) {
    platform = node.platform();
    this.store = store;
    this.retention = retention;
    this.caller = caller;
    writeAtNs = platform.monotonicNs();
    expireAtNs = writeAtNs;
    worker = node.newWorker("history-writer");
    worker.start(() -> Duration.ofMinutes(1), store::close);
    pinger = node.newWorker("history-ping");
    pinger.start(() -> Duration.ofMinutes(1), () -> {});
  }

  /** Returns why the last use of the database failed, or nothing if it succeeded. */
  String outage() {
    return outage;
  }

  /** Returns whether the database has answered, and has not failed since. */
  boolean works() {
    return answered && outage.isEmpty();
  }

  /** Returns whether no call is under way or to be repeated. */
  boolean isIdle() {
    return calls == 0 && !writing;
  }

  /** Finds out whether this recorder could write, and says so. */
  void check(Consumer<Boolean> done) {
    runWatched(
        () -> {
          store.check();
          return true;
        },
        done,
        () -> done.accept(false));
  }

  void resume(int partition, Consumer<HistoryStore.Resumption> done, Runnable failed) {
    runWatched(() -> store.resume(partition), done, failed);
  }

  /** Returns whether to {@link #write} now. A full batch does not wait for the rest to end. */
  boolean isDue(long nowNs, boolean full) {
    return !writing && (full || nowNs - writeAtNs >= 0);
  }

  /**
   * Tries until the database answers, and passes on the partitions that were in conflict. It then
   * rests for a few times as long as the write took. So a lone order is recorded at once, and under
   * load the batches grow, and more orders end inside the batch that they began in.
   */
  void write(List<RowBatch> batches, Consumer<Set<Integer>> done) {
    writing = true;
    long startNs = platform.monotonicNs();
    runWatched(
        () -> store.write(batches),
        conflicts -> {
          long tookNs = platform.monotonicNs() - startNs;
          WRITES.record(tookNs, TimeUnit.NANOSECONDS);
          batches.forEach(batch -> ROWS.increment(batch.size()));
          writing = false;
          lastWriteNs = tookNs;
          writeAtNs =
              startNs + tookNs + Longs.constrainToRange(4 * tookNs, LEAST_REST_NS, LONGEST_REST_NS);
          done.accept(conflicts);
        },
        () -> {
          writeAtNs = platform.monotonicNs() + RETRY_NS;
          retry = () -> write(batches, done);
        });
  }

  /** If this fails, gateways still find the partition behind, and the status has the cause. */
  void setFault(int partition, String fault) {
    run(
        () -> {
          store.setFault(partition, fault);
          return fault;
        },
        stored -> {},
        cause -> {});
  }

  /** Repeats a failed write, and deletes old rows, when either is due. */
  void step(long nowNs, boolean expires) {
    if (calls > 0 && !pinging && nowNs - pingAtNs >= 0) {
      ping();
    }
    Runnable again = retry;
    if (again != null && nowNs - writeAtNs >= 0) {
      retry = null;
      again.run();
    }
    boolean wanted = expires && !retention.equals(HistoryRetention.FOR_EVER) && outage.isEmpty();
    if (wanted && !expiring && nowNs - expireAtNs >= 0) {
      expiring = true;
      long turnNs = lastWriteNs;
      run(
          () -> expireFor(turnNs),
          more -> expireAgainIn(more ? 0 : EXPIRY_NS),
          cause -> {
            LOG.warn("Old history was not deleted: {}", cause.getMessage());
            expireAgainIn(3 * EXPIRY_NS);
          });
    }
  }

  /** A call may be slow for good reason, or hang for minutes on a cut. A ping tells which. */
  private void ping() {
    pinging = true;
    long dueNs = pingAtNs;
    Runnable ended =
        () -> {
          pinging = false;
          pingAtNs = platform.monotonicNs() + SUSPECT_NS;
        };
    attempt(
        pinger,
        () -> {
          store.ping();
          return true;
        },
        alive -> ended.run(),
        cause -> {
          // A call that has returned since then is the newer evidence.
          if (pingAtNs == dueNs) {
            noteOutage(cause);
          }
          ended.run();
        });
  }

  /** A turn is as long as a write, so that deleting keeps pace with heavy recording. */
  private boolean expireFor(long turnNs) {
    long endNs = platform.monotonicNs() + turnNs;
    boolean more;
    do {
      more = store.expire(retention, platform.wallClockNs());
    } while (more && platform.monotonicNs() - endNs < 0);
    return more;
  }

  private void expireAgainIn(long waitNs) {
    expiring = false;
    expireAtNs = platform.monotonicNs() + waitNs;
  }

  private <R> void runWatched(Supplier<R> call, Consumer<R> done, Runnable failed) {
    run(
        call,
        result -> {
          if (!outage.isEmpty()) {
            LOG.info("The history database answers again");
          }
          answered = true;
          outage = "";
          done.accept(result);
        },
        cause -> {
          noteOutage(cause);
          failed.run();
        });
  }

  private void noteOutage(HistoryException cause) {
    if (cause.kind() == HistoryException.Kind.REFUSED) {
      refused.complete(cause);
    }
    if (outage.isEmpty()) {
      LOG.warn("Nothing is being recorded, since {}", cause.getMessage());
    }
    outage = String.valueOf(cause.getMessage());
  }

  private <R> void run(Supplier<R> call, Consumer<R> done, Consumer<HistoryException> failed) {
    countCalls(1);
    attempt(
        worker,
        call,
        result -> {
          countCalls(-1);
          done.accept(result);
        },
        cause -> {
          countCalls(-1);
          failed.accept(cause);
        });
  }

  private void countCalls(int change) {
    if (calls == 0 || change < 0) {
      pingAtNs = platform.monotonicNs() + SUSPECT_NS;
    }
    calls += change;
  }

  private <R> void attempt(
      Worker thread, Supplier<R> call, Consumer<R> done, Consumer<HistoryException> failed) {
    thread.execute(
        () -> {
          try {
            R result = call.get();
            caller.execute(() -> done.accept(result));
          } catch (HistoryException e) {
            caller.execute(() -> failed.accept(e));
          }
        });
  }

  @Override
  public void close() {
    pinger.close();
    worker.close();
  }
}
