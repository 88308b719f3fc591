package dev.outcry.runtime;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A worker on a thread of its own, with a bounded mailbox.
 *
 * <p>When the mailbox is full a sender waits, which passes the backpressure on. If no room appears
 * in time, the thread is stuck or two threads are waiting for each other. The worker then stops and
 * fails its node, so that the node's work moves elsewhere. It never drops one task and runs a later
 * one, since that could leave a gap in a client's events.
 */
final class ThreadWorker implements Worker {
  private static final Logger LOG = LoggerFactory.getLogger(ThreadWorker.class);

  private final String name;
  private final CompletableFuture<Void> node;
  private final BlockingQueue<Runnable> mailbox;
  private final Duration senderWait;
  private final List<Runnable> batch = new ArrayList<>();

  /** What the thread sent to itself while the mailbox was full: it cannot wait for itself. */
  private final List<Runnable> overflow = new ArrayList<>();

  private volatile @Nullable Thread thread;
  private volatile boolean closed;

  ThreadWorker(String name, CompletableFuture<Void> node, int capacity, Duration senderWait) {
    this.name = "outcry-" + name;
    this.node = node;
    this.senderWait = senderWait;
    mailbox = new LinkedBlockingQueue<>(capacity);
  }

  @Override
  public void start(Supplier<Duration> step, Runnable finish) {
    Thread started = new Thread(() -> run(step, finish), name);
    started.setDaemon(true);
    thread = started;
    started.start();
  }

  @Override
  public void execute(Runnable task) {
    if (closed) {
      return;
    }
    if (Thread.currentThread().equals(thread)) {
      if (!overflow.isEmpty() || !mailbox.offer(task)) {
        overflow.add(task);
      }
    } else if (!mailbox.offer(task)) {
      awaitRoom(task);
    }
  }

  private void awaitRoom(Runnable task) {
    try {
      if (!mailbox.offer(task, senderWait.toNanos(), TimeUnit.NANOSECONDS) && requestStop()) {
        node.completeExceptionally(
            new FatalException(
                "the mailbox of %s has been full for %s s"
                    .formatted(name, senderWait.toSeconds())));
      }
    } catch (InterruptedException e) {
      // The sender is being stopped, and sends nothing more.
      Thread.currentThread().interrupt();
    }
  }

  private void run(Supplier<Duration> step, Runnable finish) {
    try {
      for (Duration wait = Duration.ZERO; !closed; wait = step.get()) {
        runTasks(overflow.isEmpty() ? wait : Duration.ZERO);
      }
    } catch (InterruptedException | RuntimeException | Error e) {
      if (!closed) {
        if (!(e instanceof FatalException)) {
          LOG.error("{} failed", name, e);
        }
        node.completeExceptionally(e);
      }
    }
    requestStop();
    // Clears the interrupt, so that Kafka's clients can close their connections in good order.
    Thread.interrupted();
    mailbox.clear();
    finish.run();
  }

  private void runTasks(Duration wait) throws InterruptedException {
    Runnable first = mailbox.poll(wait.toNanos(), TimeUnit.NANOSECONDS);
    if (first == null && overflow.isEmpty()) {
      return;
    }
    if (first != null) {
      first.run();
    }
    mailbox.drainTo(batch);
    batch.addAll(overflow);
    overflow.clear();
    batch.forEach(Runnable::run);
    batch.clear();
  }

  /** Returns false if that has been done already. */
  private synchronized boolean requestStop() {
    if (closed) {
      return false;
    }
    closed = true;
    if (thread != null) {
      thread.interrupt();
    }
    return true;
  }

  @Override
  public void close() {
    requestStop();
    try {
      if (thread != null) {
        thread.join(5000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
