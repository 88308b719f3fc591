package dev.outcry.runtime;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * A thread with a mailbox. It alternates between the tasks that it has been sent and one step of
 * its own work. State that only its tasks and steps touch needs no lock. An exception ends it, and
 * fails its node.
 */
public interface Worker extends Executor, AutoCloseable {
  /**
   * Starts the thread.
   *
   * @param step does some work, and returns how long to wait for a task before the next step
   * @param finish runs last, on the same thread, to release what the steps used
   */
  void start(Supplier<Duration> step, Runnable finish);

  /** Interrupts the thread and waits for it to end. Tasks that have not run are dropped. */
  @Override
  void close();
}
