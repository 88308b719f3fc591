package dev.outcry.client;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LongSummaryStatistics;

/** The running counts behind {@link FeedStatistics}. Thread-safe. */
final class FeedCounters {
  private long messages;
  private long gaps;
  private long checksumFailures;
  private long reconnects;
  private final LongSummaryStatistics latencyMicros = new LongSummaryStatistics();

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
    latencyMicros.accept(Instant.EPOCH.plusNanos(stampNs).until(Instant.now(), ChronoUnit.MICROS));
  }

  synchronized FeedStatistics snapshot() {
    return new FeedStatistics(
        messages,
        gaps,
        checksumFailures,
        reconnects,
        Duration.of((long) latencyMicros.getAverage(), ChronoUnit.MICROS),
        Duration.of(Math.max(0, latencyMicros.getMax()), ChronoUnit.MICROS));
  }
}
