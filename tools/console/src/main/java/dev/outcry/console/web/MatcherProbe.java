package dev.outcry.console.web;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Tells whether an order in one market would be answered now.
 *
 * <p>The feeds cannot tell: a gateway keeps them open while a sequencer, Kafka or a matcher is
 * down, and they then look like a quiet market. So the probe keeps making a query that travels as
 * an order does, through the log to the market's matcher and back.
 */
final class MatcherProbe {
  private static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** Daily candles are the shortest answer from a matcher that a key of any role may ask for. */
  private static final int CANDLE_MINUTES = 1440;

  private final Market market;
  private final Future<?> until;
  private final Executor afterInterval;
  private volatile long answeredNs = System.nanoTime();

  /** Starts probing a market whose matcher has just answered. Each query blocks a worker. */
  MatcherProbe(Market market, Executor workers, Future<?> until) {
    this.market = market;
    this.until = until;
    afterInterval =
        CompletableFuture.delayedExecutor(INTERVAL.toMillis(), TimeUnit.MILLISECONDS, workers);
    afterInterval.execute(this::probe);
  }

  boolean isAnswering() {
    return System.nanoTime() - answeredNs < INTERVAL.plus(TIMEOUT).toNanos();
  }

  private void probe() {
    if (until.isDone()) {
      return;
    }
    try {
      market.candles(CANDLE_MINUTES);
      answeredNs = System.nanoTime();
    } catch (OutcryException ignored) {
      // A failure shows in isAnswering, as the last answer grows old.
    }
    afterInterval.execute(this::probe);
  }
}
