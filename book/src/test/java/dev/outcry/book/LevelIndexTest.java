package dev.outcry.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LevelIndexTest {
  private final LevelIndex levels = new LevelIndex();
  private final TreeMap<Long, PriceLevel> expected = new TreeMap<>();

  /** Keys that are shifted by 16 all share one slot. */
  @ParameterizedTest
  @CsvSource({"2,0", "7,0", "13,0", "40,0", "64,0", "7,5", "13,16"})
  void agreesWithASortedMap(int keyBits, int shift) {
    Random random = new Random(keyBits);
    for (int i = 0; i < 40_000; i++) {
      long key = random.nextLong() >> (64 - keyBits + random.nextInt(keyBits)) << shift;
      Map.Entry<Long, PriceLevel> ceiling = expected.ceilingEntry(key);
      boolean shrinking = i / 4000 % 2 == 1;
      if (ceiling != null && random.nextInt(4) < (shrinking ? 3 : 1)) {
        levels.remove(expected.remove(ceiling.getKey()));
      } else {
        PriceLevel level = levels.obtain(key);
        assertThat(level).isSameAs(expected.computeIfAbsent(key, absent -> level));
        assertThat(level.key).isEqualTo(key);
      }
      // Not every time, since a question sorts the newest level in.
      if (random.nextInt(3) == 0) {
        assertFinds(levels.ceiling(key), expected.ceilingEntry(key));
        assertFinds(levels.first(), expected.firstEntry());
        if (expected.containsKey(key)) {
          assertFinds(levels.next(expected.get(key)), expected.higherEntry(key));
        }
      }
    }
  }

  private void assertFinds(PriceLevel found, Map.Entry<Long, PriceLevel> entry) {
    assertThat(found).isSameAs(entry == null ? PriceLevel.NONE : entry.getValue());
  }
}
