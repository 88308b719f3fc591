package dev.outcry.tests.faults;

import dev.outcry.runtime.Platform;
import dev.outcry.runtime.Worker;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Sends bursts of requests at a fixed rate, on a thread of its own. Bursts that a full window has
 * held up are made up for, so a pause does not lower the mean rate.
 */
final class Pacer implements AutoCloseable {
  private final Worker worker;
  private final CompletableFuture<Void> failed;
  private long dueNs = System.nanoTime();
  private volatile boolean stopping;

  Pacer(double burstsPerSecond, Runnable burst, CompletableFuture<Void> failed) {
    this.failed = failed;
    long intervalNs = (long) (1e9 / burstsPerSecond);
    worker = Platform.LOCAL.newWorker("load", failed);
    worker.start(
        () -> {
          if (!stopping) {
            burst.run();
          }
          dueNs += intervalNs;
          return Duration.ofNanos(Math.max(0, dueNs - System.nanoTime()));
        },
        () -> {});
  }

  /** Stops after the burst under way, which closing would interrupt. */
  void finish() {
    if (!stopping) {
      stopping = true;
      CompletableFuture.anyOf(failed, CompletableFuture.runAsync(() -> {}, worker)).join();
      close();
    }
  }

  @Override
  public void close() {
    worker.close();
  }
}
