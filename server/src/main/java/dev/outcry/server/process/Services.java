package dev.outcry.server.process;

import dev.outcry.runtime.FatalException;
import dev.outcry.runtime.Node;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The parts that a server has started. A fault in any of them, or {@link #close}, stops them all,
 * the newest first. Thread-safe.
 */
public final class Services implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Services.class);
  private static final long POLL_MS = 20;
  private static final long STOP_LIMIT_S = 20;

  private final Deque<AutoCloseable> started = new ConcurrentLinkedDeque<>();

  /** Completes when the server should stop: exceptionally if that is for a fault. */
  private final CompletableFuture<Void> stopping = new CompletableFuture<>();

  private final CompletableFuture<Void> stopped =
      stopping
          .exceptionally(fault -> null)
          .thenCompose(none -> closeInTime())
          .handle((none, unclean) -> unclean)
          .thenAccept(this::throwFirstFailure);

  /** The steps that start a server. */
  public interface StartUp {
    void run() throws InterruptedException;
  }

  /**
   * Runs the start-up on a new thread, and returns that thread. A failure stops the server. The
   * caller's thread will not do, since Kafka halts the JVM if it is interrupted while it starts.
   */
  public Thread start(StartUp startUp) {
    Runnable steps =
        () -> {
          try {
            startUp.run();
          } catch (Throwable e) {
            fail(e);
          }
        };
    var thread = new Thread(steps, "outcry-start");
    thread.start();
    return thread;
  }

  /** Takes over a part. If the server is already stopping, this closes it and ends the start-up. */
  public <T extends AutoCloseable> T add(T part) {
    started.push(part);
    if (isStopping()) {
      closeAll();
    }
    checkRunning();
    return part;
  }

  /** Takes over a node, whose fault then stops the server. */
  <T extends Node> T addNode(String role, T node) {
    add(node);
    watch(role, node.stopped());
    return node;
  }

  /** Stops the server with this cause, unless it is stopping anyway. */
  public void fail(Throwable cause) {
    stopping.completeExceptionally(cause);
  }

  /** Stops the server if this future yields a cause. Cancel the future to withdraw that. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void failOn(CompletableFuture<? extends Throwable> cause) {
    cause.thenAccept(this::fail);
  }

  /** Stops the server if this part ends before it is told to. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void watch(String part, CompletableFuture<Void> ended) {
    ended.whenComplete(
        (none, fault) -> fail(new FatalException("the " + part + " stopped" + why(fault))));
  }

  private static String why(@Nullable Throwable fault) {
    Throwable cause = fault instanceof CompletionException ? fault.getCause() : fault;
    return cause == null
        ? ""
        : ": " + (cause instanceof FatalException ? cause.getMessage() : cause);
  }

  /** Holds up the start until a condition is met, and says so if that takes long. */
  public void await(String what, BooleanSupplier condition) throws InterruptedException {
    for (long waitedMs = 0; !condition.getAsBoolean(); waitedMs += POLL_MS) {
      checkRunning();
      if (waitedMs % 60_000 == 15_000) {
        LOG.info("Still waiting for {}", what);
      }
      Thread.sleep(POLL_MS);
    }
  }

  /** Returns a readiness check that also fails once the server has begun to stop. */
  public BooleanSupplier whileRunning(BooleanSupplier condition) {
    return () -> !isStopping() && condition.getAsBoolean();
  }

  /**
   * Completes once the server has stopped. It does so exceptionally with the fault that stopped the
   * server, or else with what kept it from stopping cleanly.
   */
  public CompletableFuture<Void> stopped() {
    return stopped.copy();
  }

  public boolean isStopping() {
    return stopping.isDone();
  }

  private void checkRunning() {
    if (isStopping()) {
      throw new CancellationException("stopped while starting");
    }
  }

  /** Stops the server and waits for {@link #stopped}, whose failure it throws as a cause. */
  @Override
  public void close() {
    stopping.complete(null);
    stopped.join();
  }

  /** Uses a new thread, since the caller's may belong to a part, or may be interrupted. */
  private CompletableFuture<Void> closeInTime() {
    return CompletableFuture.runAsync(this::closeAll, job -> new Thread(job, "outcry-stop").start())
        .orTimeout(STOP_LIMIT_S, TimeUnit.SECONDS);
  }

  private void throwFirstFailure(@Nullable Throwable unclean) {
    // This throws the fault that stopped the server, which matters more than its consequences.
    stopping.join();
    if (unclean != null) {
      throw unclean.getCause() instanceof TimeoutException
          ? new FatalException("gave up stopping after " + STOP_LIMIT_S + " s")
          : new CompletionException(unclean.getCause());
    }
  }

  private void closeAll() {
    Exception first = null;
    for (AutoCloseable part = started.poll(); part != null; part = started.poll()) {
      try {
        part.close();
      } catch (Exception e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw new FatalException("did not stop cleanly: " + first);
    }
  }
}
