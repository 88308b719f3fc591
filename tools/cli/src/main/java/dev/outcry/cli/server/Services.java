package dev.outcry.cli.server;

import dev.outcry.cli.Failure;
import dev.outcry.journal.JournalException;
import dev.outcry.runtime.Node;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a server has started. Closing stops it all, the last one first. Thread-safe. */
final class Services implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Services.class);
  private static final long POLL_MS = 20;

  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private volatile boolean closing;

  /** Takes over a service. If the server is already stopping, this ends its start-up. */
  <T extends AutoCloseable> T add(T service) {
    synchronized (started) {
      started.push(service);
    }
    if (closing) {
      // It was still starting when the others were stopped.
      close();
    }
    checkRunning();
    return service;
  }

  /** Ends the server with this cause, unless it is stopping anyway. */
  void fail(Throwable cause) {
    ended.completeExceptionally(cause);
  }

  /** Ends the server with this cause if it comes. Cancel it once it no longer should. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void failOn(CompletableFuture<? extends Throwable> cause) {
    cause.thenAccept(this::fail);
  }

  /** Takes over a node, whose fault then ends the server. */
  <T extends Node> T addNode(String role, T node) {
    add(node);
    watch(role, node.stopped());
    return node;
  }

  /** Ends the server if this part stops before it is told to. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void watch(String part, CompletableFuture<Void> stopped) {
    stopped.whenComplete(
        (none, fault) -> fail(Failure.failed("the " + part + " stopped" + why(fault))));
  }

  private static String why(@Nullable Throwable fault) {
    Throwable cause = fault instanceof CompletionException ? fault.getCause() : fault;
    return cause == null
        ? ""
        : ": " + (cause instanceof JournalException ? cause.getMessage() : cause);
  }

  /** Holds up the start until a condition is met, and says so if that takes long. */
  void await(String what, BooleanSupplier condition) throws InterruptedException {
    for (long waitedMs = 0; !condition.getAsBoolean(); waitedMs += POLL_MS) {
      checkRunning();
      if (waitedMs % 60_000 == 15_000) {
        LOG.info("Still waiting for {}", what);
      }
      Thread.sleep(POLL_MS);
    }
  }

  /** A readiness check that also fails once the server has begun to stop. */
  BooleanSupplier runningAnd(BooleanSupplier condition) {
    return () -> !ended.isDone() && condition.getAsBoolean();
  }

  void requestStop() {
    ended.complete(null);
  }

  /** Completes when the server should stop: exceptionally if that is for a fault. */
  CompletableFuture<Void> ended() {
    return ended;
  }

  private void checkRunning() {
    if (ended.isDone()) {
      ended.join();
      throw new CancellationException("stopped while starting");
    }
  }

  @Override
  public void close() {
    requestStop();
    closing = true;
    Exception first = null;
    for (AutoCloseable service = newest(); service != null; service = newest()) {
      try {
        service.close();
      } catch (Exception e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw Failure.failed("did not stop cleanly: " + first);
    }
  }

  private @Nullable AutoCloseable newest() {
    synchronized (started) {
      return started.poll();
    }
  }
}
