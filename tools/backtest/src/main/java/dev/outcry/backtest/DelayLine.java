package dev.outcry.backtest;

import dev.outcry.backtest.host.StrategyException;
import dev.outcry.backtest.host.StrategyHost;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;

/** Delays things by a fixed time, in order. */
final class DelayLine<T> {
  private static final int CAPACITY = 1_000_000;

  private record Parcel<T>(long dueNs, T content) {}

  private final Queue<Parcel<T>> parcels = new ArrayDeque<>();
  private final long delayNs;

  DelayLine(Duration delay) {
    delayNs = delay.toNanos();
  }

  void send(long nowNs, T content) {
    if (parcels.size() == CAPACITY) {
      throw new StrategyException("a million messages are on their way at once; lower the latency");
    }
    parcels.add(new Parcel<>(nowNs + Math.min(delayNs, StrategyHost.NEVER - nowNs), content));
  }

  long nextDueNs() {
    return parcels.isEmpty() ? StrategyHost.NEVER : parcels.element().dueNs();
  }

  T receive() {
    return parcels.remove().content();
  }
}
