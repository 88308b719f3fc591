package dev.outcry.journal.kafka;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Replaces Kafka's clients when the machine's clock is set back. They keep their timers in the time
 * of day, so after a step back of an hour they would not end a poll, send a heartbeat or look for a
 * new leader for an hour. Thread-safe.
 */
final class ClockSteps implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ClockSteps.class);

  /** A shorter step is cheaper to sit out. */
  private static final long LEAST_STEP_MS = 2000;

  private final Set<Client<?>> clients = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "outcry-clock");
            thread.setDaemon(true);
            return thread;
          });

  /** The time of day less the monotonic time, or a little below that. */
  private long offsetMs = System.currentTimeMillis() - monotonicMs();

  @SuppressWarnings("FutureReturnValueIgnored")
  void start() {
    timer.scheduleWithFixedDelay(this::check, 1, 1, TimeUnit.SECONDS);
  }

  /** The order of the readings keeps a pause between two of them from looking like a step. */
  private void check() {
    long beforeMs = monotonicMs();
    long wallMs = System.currentTimeMillis();
    long stepMs = offsetMs - (wallMs - beforeMs);
    offsetMs = wallMs - monotonicMs();
    if (stepMs >= LEAST_STEP_MS) {
      LOG.info("The clock has gone back {} s, so Kafka's clients start afresh", stepMs / 1000);
      clients.forEach(Client::outdate);
    }
  }

  private static long monotonicMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  /**
   * Opens a client.
   *
   * @param wake ends a call that is waiting for one of the client's timers
   */
  <T> Client<T> open(Supplier<T> open, Consumer<T> wake, Consumer<T> discard) {
    Client<T> client = new Client<>(open, wake, discard);
    clients.add(client);
    return client;
  }

  /** One of Kafka's clients, and its replacements. */
  final class Client<T> {
    private final Supplier<T> open;
    private final Consumer<T> wake;
    private final Consumer<T> discard;
    private final AtomicBoolean outdated = new AtomicBoolean();
    private volatile T current;

    private Client(Supplier<T> open, Consumer<T> wake, Consumer<T> discard) {
      this.open = open;
      this.wake = wake;
      this.discard = discard;
      current = open.get();
    }

    private void outdate() {
      outdated.set(true);
      wake.accept(current);
    }

    T current() {
      return current;
    }

    /** Returns the client, having replaced it if the clock has been set back. */
    T renewed() {
      if (outdated.get() && outdated.getAndSet(false)) {
        replace();
      }
      return current;
    }

    void replace() {
      T old = current;
      current = open.get();
      discard.accept(old);
    }

    /** Returns the client for its owner to close. */
    T release() {
      clients.remove(this);
      outdated.set(false);
      return current;
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
