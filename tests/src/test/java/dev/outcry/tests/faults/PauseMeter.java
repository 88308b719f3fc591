package dev.outcry.tests.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.runtime.Platform;
import dev.outcry.tests.cluster.Endpoints;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Tells whether a load is being answered, and measures its pauses. A pause is the longest that a
 * request waited for its outcome. Thread-safe.
 */
final class PauseMeter {
  private static final Duration POLL = Duration.ofMillis(20);

  /** Requests that are answered in the order sent: those of one stream in one symbol. */
  final class Sequence {
    private volatile long answeredToNs = System.nanoTime();

    void answered(long sentAtNs) {
      answeredToNs = sentAtNs;
      longestNs.accumulateAndGet(System.nanoTime() - sentAtNs, Math::max);
    }
  }

  /**
   * Any part of the load, or of its checks, completes this with its failure. That ends all waits.
   */
  final CompletableFuture<Void> failed = new CompletableFuture<>();

  private final List<Sequence> sequences = new CopyOnWriteArrayList<>();
  private final AtomicLong longestNs = new AtomicLong();

  Sequence addSequence() {
    var sequence = new Sequence();
    sequences.add(sequence);
    return sequence;
  }

  /** Waits until every sequence has had an answer to a request that was sent after this call. */
  void awaitTrading() {
    awaitTradingFor(Duration.ZERO);
  }

  /** Waits until the requests of this much time from now have been answered. */
  void awaitTradingFor(Duration time) {
    assertThat(tradesFor(time, Endpoints.PATIENCE)).as("trading goes on in every symbol").isTrue();
  }

  /** The same, but returns false if that takes longer by more than a limit. */
  boolean tradesFor(Duration time, Duration limit) {
    long untilNs = System.nanoTime() + time.toNanos();
    while (System.nanoTime() - untilNs < limit.toNanos()) {
      assertWell();
      if (sequences.stream().allMatch(sequence -> sequence.answeredToNs - untilNs > 0)) {
        return true;
      }
      Platform.LOCAL.sleep(POLL);
    }
    return false;
  }

  void assertWell() {
    failed.getNow(null);
  }

  /** Returns the longest wait among the requests that have been answered since the last call. */
  Duration takePause() {
    return Duration.ofNanos(longestNs.getAndSet(0));
  }
}
