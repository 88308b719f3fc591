package dev.outcry.bench.exchange;

import java.io.Closeable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;

/** A system under test that answers each message, and two ways to put load on it. */
abstract class RoundTrip implements Closeable {
  /** Marks a message whose time is not measured. */
  static final long UNTIMED = 0;

  private final Recorder latencies = new Recorder(3);

  /** Sends a message that carries this stamp. It may block. */
  abstract void send(long stampNs);

  /** Waits until all that was sent has come back, and fails if it does not. */
  abstract void drain();

  @Override
  public abstract void close();

  final void returned(long stampNs) {
    if (stampNs != UNTIMED) {
      latencies.recordValue(System.nanoTime() - stampNs);
    }
  }

  /** Sends as fast as the system accepts, and returns the messages a second. */
  final double flood(int messages) {
    long startNs = System.nanoTime();
    for (int i = 0; i < messages; i++) {
      send(UNTIMED);
    }
    drain();
    return messages * 1e9 / (System.nanoTime() - startNs);
  }

  /**
   * Sends at a fixed rate and returns the latencies in nanoseconds. Each counts from when its
   * message was due, so a stall is charged to every message that it holds up.
   */
  final Histogram sendAtRate(int perSecond, int millis) {
    long messages = (long) perSecond * millis / 1000;
    long startNs = System.nanoTime();
    long nowNs = startNs;
    for (long i = 0; i < messages; i++) {
      long dueNs = startNs + i * TimeUnit.SECONDS.toNanos(1) / perSecond;
      while (dueNs > nowNs && (nowNs = System.nanoTime()) < dueNs) {
        LockSupport.parkNanos(dueNs - nowNs);
      }
      send(dueNs);
    }
    drain();
    return latencies.getIntervalHistogram();
  }
}
