package dev.outcry.replay.venue;

import dev.outcry.client.OrderListener;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.Request;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** An exchange, as a replay needs it. For one thread; the listener may be called on another. */
public interface Venue extends AutoCloseable {
  /** Call once, first. The listener gets every account's reports and this venue's outcomes. */
  void listen(OrderListener listener);

  /** Lists the assets and then the instruments, or brings them up to date. Call before any row. */
  void list(List<Asset> assets, Collection<Instrument> instruments);

  /** Lists an instrument unless its symbol is known, and returns the terms in force. */
  Instrument listIfNew(Instrument terms);

  /** Whether {@link #advanceTo} has any effect. */
  default boolean takesTime() {
    return true;
  }

  /** Whether all that is sent runs in that order, and not only the requests of one symbol. */
  default boolean runsInOrder() {
    return true;
  }

  /** Moves the clock forward for the requests that follow. */
  void advanceTo(long timeNs);

  /** Sends a request without waiting for its outcome. */
  void send(Request request);

  /** Sends a movement without waiting. Its result is an outcome with this tag. */
  void send(Movement movement, long tag);

  /** Sends a request while no other is unanswered, and waits until the listener has its outcome. */
  default void sendAndWait(Request request) {
    send(request);
    flush();
  }

  /** Sends any requests that are being held to fill a batch. */
  default void push() {}

  /** Waits until the listener has had every outcome. */
  void flush();

  /** Visits every account's resting orders: bids best first, then asks, in queue order. */
  void forEachRestingOrder(String symbol, Consumer<Order> action);

  /** Returns an account's money by asset, without the assets of which it has none. */
  List<Balance> balances(String account);

  @Override
  default void close() {}
}
