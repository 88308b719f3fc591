package dev.outcry.tests.simulation;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** A simulation's time and chance. Nothing else may be a source of either. */
final class World {
  static final int PARTITIONS = 3;

  /** All but the last trade GOLD for USD. */
  static final List<String> SYMBOLS = List.of("AAA", "BBB", "CCC", "PLAIN");

  private static final long START_NS =
      Instant.parse("2030-01-07T10:00:00Z").toEpochMilli() * 1_000_000;

  private static final long STORM_MS = 10_000;
  private static final long SHORT_STORM_MS = 3000;
  private static final int MAX_BLOCKED_THREADS = 4;

  private record Task(long atMs, long order, Runnable work) {}

  final Random random;
  final List<String> accounts = new ArrayList<>();
  final Map<Fault, Integer> faults = new EnumMap<>(Fault.class);
  final List<Host<?>> hosts = new ArrayList<>();
  long slowGroupsUntilMs;
  private final Queue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::atMs).thenComparingLong(Task::order));
  private final Map<Fault, Double> weights = new EnumMap<>(Fault.class);
  private final List<Runnable> actors = new ArrayList<>();
  final long seed;
  final long stormMs;

  /** Whether a {@link ProgressTrial} follows the storm, which is then shorter. */
  final boolean endsInTrial;

  private int blockedThreads;
  private long nowMs;
  private long serial;

  /** Each seed has its own mix of faults, since a frequent one can hide a rare one. */
  World(long seed) {
    // Random's first values are alike for neighbouring seeds.
    random = new Random(new SplittableRandom(seed).nextLong());
    this.seed = seed;
    endsInTrial = seed % 2 == 0;
    stormMs = endsInTrial ? SHORT_STORM_MS : STORM_MS;
    for (Fault fault : Fault.values()) {
      weights.put(fault, pick(List.of(0.0, 0.5, 1.0, 2.5)));
    }
  }

  static void check(boolean promise, String breach, Object... details) {
    if (!promise) {
      throw new AssertionError(breach + ": " + Arrays.toString(details));
    }
  }

  /** Adds something that takes a step at every tick. */
  void addActor(Runnable step) {
    actors.add(step);
  }

  /** Moves the clock a little, runs what has come due, and steps the actors in a random order. */
  void tick() {
    nowMs += between(5, 35);
    while (!tasks.isEmpty() && tasks.element().atMs() <= nowMs) {
      tasks.remove().work().run();
    }
    shuffled(actors).forEach(Runnable::run);
  }

  /**
   * Blocks the calling thread of a node by running the rest of the world further up the same stack.
   * Anything can therefore happen between two of a thread's calls to Kafka, with no real thread.
   */
  void runWhileBlocked(BooleanSupplier blocked) {
    blockedThreads++;
    while (blockedThreads <= MAX_BLOCKED_THREADS && blocked.getAsBoolean()) {
      tick();
    }
    blockedThreads--;
  }

  boolean canBlock() {
    return blockedThreads < MAX_BLOCKED_THREADS;
  }

  <T> List<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return copy;
  }

  void after(long delayMs, Runnable work) {
    tasks.add(new Task(nowMs + delayMs, nextSerial(), work));
  }

  long nowMs() {
    return nowMs;
  }

  long nowNs() {
    return START_NS + nowMs * 1_000_000;
  }

  /** Returns a machine's own clock, which may be wrong. */
  LongSupplier newClockNs() {
    long[] skewNs = {strikes(Fault.CLOCK_SKEW, 0.3) ? skewNs() : 0};
    return () -> {
      if (strikes(Fault.CLOCK_STEP, 0.001)) {
        skewNs[0] = skewNs();
      }
      return nowNs() + skewNs[0];
    };
  }

  private long skewNs() {
    return between(-3000, 3000) * 1_000_000L;
  }

  long nextSerial() {
    return ++serial;
  }

  boolean isStormy() {
    return nowMs < stormMs;
  }

  /** Decides whether a fault happens now, and counts it if so. */
  boolean strikes(Fault fault, double odds) {
    boolean strikes = isStormy() && chance(odds * weights.get(fault));
    countIf(strikes, fault);
    return strikes;
  }

  void countIf(boolean happened, Fault fault) {
    if (happened) {
      faults.merge(fault, 1, Integer::sum);
    }
  }

  boolean chance(double odds) {
    return random.nextDouble() < odds;
  }

  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  int latencyMs() {
    return strikes(Fault.DELAY, 0.005) ? between(100, 1500) : between(0, 20);
  }
}
