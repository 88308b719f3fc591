package dev.outcry.runtime;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * The clocks, threads and randomness that a node uses. A node gets them only from here, so that the
 * simulation can run the same node on one thread, from a seed.
 */
public interface Platform {
  /** This JVM and this machine. */
  Platform LOCAL = new LocalPlatform();

  /** Returns nanoseconds since 1970. The value can be wrong, and can jump in either direction. */
  long wallClockNs();

  /** Returns a reading that never goes back, for measuring intervals. */
  long monotonicNs();

  /** Returns a number that nobody can guess. */
  long nonce();

  /** Sleeps for this long, or until the thread is interrupted. */
  void sleep(Duration time);

  /** Returns a name that tells this process from all others. Looking it up can be slow. */
  String processName();

  /**
   * Makes a worker that is not started yet. If it fails, it completes {@code node} with the cause.
   */
  Worker newWorker(String name, CompletableFuture<Void> node);
}
