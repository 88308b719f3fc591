package dev.outcry.replay.venue;

import dev.outcry.client.OrderListener;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Request;
import java.util.function.Consumer;

/** An exchange, as a replay needs it. For one thread; the listener may be called on another. */
public interface Venue extends AutoCloseable {
  /** Call once, first. The listener gets every account's reports and this venue's outcomes. */
  void listen(OrderListener listener);

  /** Lists an instrument unless its symbol is known, and returns the terms in force. */
  Instrument listIfNew(Instrument terms);

  /** Whether {@link #advanceTo} has any effect. */
  default boolean takesTime() {
    return true;
  }

  /** Moves the clock forward for the requests that follow. */
  void advanceTo(long timeNs);

  /** Sends a request without waiting for its outcome. */
  void send(Request request);

  /** Sends any requests that are being held to fill a batch. */
  default void push() {}

  /** Waits until the listener has had every outcome. */
  void flush();

  /** Visits every account's resting orders: bids best first, then asks, in queue order. */
  void forEachRestingOrder(String symbol, Consumer<Order> action);

  @Override
  default void close() {}
}
