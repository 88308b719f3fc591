package dev.outcry.tests.faults;

import dev.outcry.tests.cluster.Server;
import java.time.Duration;

/**
 * Inflicts one fault at a time on an exchange under load, heals it, and measures both pauses.
 *
 * @param awaitRecovery returns once the exchange has recovered
 * @param limit how long to wait for trading, beyond the hold, before healing all the same
 * @param settle how long trading must go on after the recovery, whose pauses count as the heal's
 */
record FaultTimer(PauseMeter meter, Runnable awaitRecovery, Duration limit, Duration settle) {
  /**
   * What a client felt of one fault.
   *
   * @param stalled whether trading waited for the heal
   * @param recovery the time from the heal until the exchange had recovered
   */
  record Result(Duration pause, boolean stalled, Duration pauseAtHeal, Duration recovery) {}

  /** Holds the fault until the requests of so much time have been answered in spite of it. */
  Result time(Fault fault, Server victim, int partition, Duration hold) {
    meter.takePause();
    Runnable heal = fault.harm().inflict(victim, partition);
    boolean stalled = !meter.tradesFor(hold, limit);
    Duration pause = meter.takePause();
    long healedNs = System.nanoTime();
    heal.run();
    if (stalled) {
      meter.awaitTrading();
      pause = meter.takePause();
    }
    awaitRecovery.run();
    Duration recovery = Duration.ofNanos(System.nanoTime() - healedNs);
    meter.awaitTradingFor(settle);
    return new Result(pause, stalled, meter.takePause(), recovery);
  }
}
