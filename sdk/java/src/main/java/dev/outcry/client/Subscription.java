package dev.outcry.client;

import java.util.concurrent.CompletableFuture;

/**
 * A market data stream that reconnects when a gateway is lost. All of a client's subscriptions call
 * their listeners on one thread, so a slow listener delays the others. If a listener throws, its
 * subscription ends.
 */
public interface Subscription extends AutoCloseable {
  /** Returns the counts since the subscription began. */
  FeedStatistics statistics();

  /** Completes when the subscription is closed, or fails with the reason why it cannot go on. */
  CompletableFuture<Void> ended();

  @Override
  void close();
}
