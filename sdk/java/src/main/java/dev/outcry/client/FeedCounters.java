package dev.outcry.client;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The running counts behind {@link FeedStatistics}. Thread-safe. */
final class FeedCounters {
  private long messages;
  private long gaps;
  private long checksumFailures;
  private long reconnects;
  private long timed;
  private long latencySumMicros;
  private long latencyMaxMicros;

  synchronized void message() {
    messages++;
  }

  synchronized void gap() {
    gaps++;
  }

  synchronized void checksumFailure() {
    checksumFailures++;
  }

  synchronized void reconnect() {
    reconnects++;
  }

  synchronized void arrived(long stampNs) {
    long micros = ChronoUnit.MICROS.between(Instant.EPOCH.plusNanos(stampNs), Instant.now());
    timed++;
    latencySumMicros += micros;
    latencyMaxMicros = Math.max(latencyMaxMicros, micros);
  }

  synchronized FeedStatistics snapshot() {
    return new FeedStatistics(
        messages,
        gaps,
        checksumFailures,
        reconnects,
        Duration.of(latencySumMicros / Math.max(timed, 1), ChronoUnit.MICROS),
        Duration.of(latencyMaxMicros, ChronoUnit.MICROS));
  }
}
