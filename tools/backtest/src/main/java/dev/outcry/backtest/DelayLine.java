package dev.outcry.backtest;

import dev.outcry.backtest.host.StrategyException;
import dev.outcry.backtest.host.StrategyHost;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;

/** A queue that holds each item for a fixed time, to simulate network latency. */
final class DelayLine<T> {
  private static final int CAPACITY = 1_000_000;

  private record Delayed<T>(long dueNs, T content) {}

  private final Queue<Delayed<T>> inFlight = new ArrayDeque<>();
  private final long delayNs;

  DelayLine(Duration delay) {
    delayNs = delay.toNanos();
  }

  void send(long nowNs, T content) {
    if (inFlight.size() == CAPACITY) {
      throw new StrategyException("a million messages are on their way at once; lower the latency");
    }
    inFlight.add(new Delayed<>(nowNs + Math.min(delayNs, StrategyHost.NEVER - nowNs), content));
  }

  long nextDueNs() {
    return inFlight.isEmpty() ? StrategyHost.NEVER : inFlight.element().dueNs();
  }

  T receive() {
    return inFlight.remove().content();
  }
}
