package dev.outcry.runtime;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.stream.LongStream;

/** Makes the process's metrics. Like logging they are global, and no logic reads them. */
public final class Meters {
  private static final Duration[] BUCKETS =
      LongStream.of(
              250, 500, 1000, 2000, 4000, 8000, 16_000, 32_000, 64_000, 250_000, 1_000_000,
              4_000_000)
          .mapToObj(micros -> Duration.ofNanos(micros * 1000))
          .toArray(Duration[]::new);

  private Meters() {}

  public static MeterRegistry registry() {
    return Metrics.globalRegistry;
  }

  /** Tags come as a key, its value, the next key, and so on. */
  public static Counter counter(String name, String help, String... tags) {
    return Counter.builder("outcry." + name).description(help).tags(tags).register(registry());
  }

  public static Timer histogram(String name, String help, String... tags) {
    return Timer.builder("outcry." + name)
        .description(help)
        .tags(tags)
        .serviceLevelObjectives(BUCKETS)
        .register(registry());
  }
}
