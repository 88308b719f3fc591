package dev.outcry.console.web;

import dev.outcry.client.Market;
import dev.outcry.client.OutcryException;
import java.time.Duration;

/**
 * Tells whether an order in one market would be answered now.
 *
 * <p>The feeds cannot tell: a gateway keeps them open while a sequencer, Kafka or a matcher is
 * down, and they then look like a quiet market. So the probe keeps making a query that travels as
 * an order does, through the log to the market's matcher and back.
 */
final class MatcherProbe implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  /** Daily candles are the shortest answer from a matcher that a key of any role may ask for. */
  private static final int CANDLE_MINUTES = 1440;

  private final Thread thread;
  private volatile long answeredNs = System.nanoTime();

  /** Starts probing a market whose matcher has just answered. */
  MatcherProbe(Market market) {
    thread = new Thread(() -> probe(market), "outcry-web-probe");
    thread.setDaemon(true);
    thread.start();
  }

  boolean isAnswering() {
    return System.nanoTime() - answeredNs < INTERVAL.plus(PATIENCE).toNanos();
  }

  private void probe(Market market) {
    try {
      while (true) {
        Thread.sleep(INTERVAL.toMillis());
        try {
          market.candles(CANDLE_MINUTES);
          answeredNs = System.nanoTime();
        } catch (OutcryException ignored) {
          // The last answer grows old, and that is how a failure shows.
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
