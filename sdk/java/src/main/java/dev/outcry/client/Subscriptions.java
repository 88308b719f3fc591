package dev.outcry.client;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A client's running subscriptions, and the thread that they share. */
final class Subscriptions implements AutoCloseable {
  private final EventThread events = new EventThread("outcry-subscriptions");
  private final Set<FeedSubscription<?, ?>> feeds = ConcurrentHashMap.newKeySet();
  private final UnaryCalls calls;

  Subscriptions(UnaryCalls calls) {
    this.calls = calls;
  }

  /** Starts a feed and waits for it, unless the caller is a listener and would wait on itself. */
  <F extends FeedSubscription<?, ?>> F open(F feed) {
    if (events.isShutdown()) {
      throw OutcryException.clientClosed();
    }
    feed.start(calls.gateways(), events);
    feeds.removeIf(FeedSubscription::isEnded);
    feeds.add(feed);
    try {
      if (!events.isCurrent()) {
        calls.awaitStart(feed.started, calls::noAnswer);
      }
      return feed;
    } catch (OutcryException e) {
      feed.close();
      throw e;
    }
  }

  @Override
  public void close() {
    feeds.forEach(FeedSubscription::close);
    events.shutdown();
  }
}
