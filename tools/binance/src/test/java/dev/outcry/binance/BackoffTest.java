package dev.outcry.binance;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  @Test
  void doublesToALimitObeysBinanceAndStartsAfreshAfterAHealthySpell() {
    var backoff = new Backoff(ofSeconds(5), 0);

    assertThat(Stream.generate(() -> backoff.next(ZERO, 0).toSeconds()).limit(5))
        .containsExactly(5L, 10L, 20L, 30L, 30L);
    assertThat(backoff.next(ofHours(1), 0)).isEqualTo(ofHours(1));
    assertThat(backoff.next(ZERO, ofHours(1).toNanos())).isEqualTo(ofSeconds(30));
    assertThat(backoff.next(ZERO, ofHours(24).toNanos())).isEqualTo(ofSeconds(5));
  }
}
