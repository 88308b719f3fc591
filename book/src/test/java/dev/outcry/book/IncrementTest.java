package dev.outcry.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IncrementTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 5, 25, 100, 1_000_000_007, 1L << 62, Long.MAX_VALUE})
  void agreesWithDivision(long size) {
    Increment step = new Increment(size);
    Random random = new Random(size);
    for (int i = 0; i < 2000; i++) {
      long near = i < 2 ? Long.MAX_VALUE * (1 - 2 * i) : random.nextLong() >> random.nextInt(64);
      long multiple = near - near % size;
      for (long value : new long[] {near, multiple, multiple + 1, multiple - 1, multiple + size}) {
        assertThat(step.divides(value)).isEqualTo(value % size == 0 && value != Long.MIN_VALUE);
      }
      assertThat(step.count(multiple)).isEqualTo(multiple / size);
    }
  }
}
