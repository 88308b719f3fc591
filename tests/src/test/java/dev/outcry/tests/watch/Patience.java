package dev.outcry.tests.watch;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.awaitility.core.ConditionFactory;

/** How these tests wait. */
final class Patience {
  /** Only reached when a test has failed. */
  static final Duration LIMIT = Duration.ofSeconds(60);

  private Patience() {}

  static ConditionFactory eventually() {
    return await()
        .dontCatchUncaughtExceptions()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25))
        .atMost(LIMIT);
  }
}
