package dev.outcry.client;

import java.util.concurrent.CompletableFuture;

/**
 * Market data that keeps coming through the loss of a gateway. All of a client's subscriptions call
 * their listeners on one thread, so a slow listener delays the others. One that throws ends its
 * subscription.
 */
public interface Subscription extends AutoCloseable {
  /** Returns the counts since the subscription began. */
  FeedStatistics statistics();

  /** Completes when the subscription is closed, or fails with the reason why it cannot go on. */
  CompletableFuture<Void> ended();

  @Override
  void close();
}
