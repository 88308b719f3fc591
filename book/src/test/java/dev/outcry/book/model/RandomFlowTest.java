package dev.outcry.book.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.book.Verdict;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Compares the book with the reference over random flow. {@code -Dseed=N} repeats one run, and
 * {@code -Dseeds=N} makes more of them.
 */
class RandomFlowTest {
  private static final int SEEDS = 360;

  private static final int MIN_RUNS_REACHING = 3;

  /** For each feature and each verdict, the number of runs in which it occurred. */
  private final Map<Enum<?>, Integer> runsReaching = new HashMap<>();

  @Test
  void everyEventVerdictAndQueryMatchesTheReference() {
    Long only = Long.getLong("seed");
    if (only != null) {
      run(only);
      return;
    }
    LongStream.range(0, Long.getLong("seeds", SEEDS)).forEach(this::run);
    assertThat(Stream.<Enum<?>>concat(Stream.of(Feature.values()), Stream.of(Verdict.values())))
        // These need a credit check, which SingleLedgerTest compares with a model of its own.
        .filteredOn(
            outcome ->
                outcome != Verdict.BUY_STOP_NEEDS_LIMIT && outcome != Verdict.INSUFFICIENT_FUNDS)
        .filteredOn(outcome -> runsReaching.getOrDefault(outcome, 0) < MIN_RUNS_REACHING)
        .as("what the flow seldom or never reached")
        .isEmpty();
  }

  private void run(long seed) {
    Scenario scenario = Scenario.values()[Math.floorMod(seed, Scenario.values().length)];
    // Random's first draws are alike for neighbouring seeds, so the seed is mixed first.
    var random = new Random(new SplittableRandom(seed).nextLong());
    var flow = new CommandGenerator(random, scenario);
    Set<Enum<?>> reached = new HashSet<>();
    // Some runs seldom restore, so that what a book builds up as it goes has time to matter.
    int restoreEvery = random.nextBoolean() ? 30 : 400;
    var saves = new Random(seed);
    var comparison = new BookPair(flow.rules());
    for (int step = 0; step < scenario.commands; step++) {
      BookCommand command = flow.next(comparison.state());
      try {
        reached.add(comparison.run(command).verdict());
        comparison.saveSome(saves);
        if (saves.nextInt(4 * restoreEvery) == 0) {
          comparison.trim();
        }
        if (random.nextInt(restoreEvery) == 0) {
          comparison.restore();
        }
        if (random.nextInt(1 + comparison.book().size() / 8) == 0
            || step == scenario.commands - 1) {
          comparison.compareState(random);
        }
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(
            "-Dseed=%d (%s), step %d: %s%n%s%n%s"
                .formatted(seed, scenario, step, command, comparison.state().rules, e.getMessage()),
            e);
      }
    }
    reached.addAll(comparison.state().reached);
    reached.forEach(outcome -> runsReaching.merge(outcome, 1, Integer::sum));
  }
}
