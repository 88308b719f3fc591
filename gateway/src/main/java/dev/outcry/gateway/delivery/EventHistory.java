package dev.outcry.gateway.delivery;

import java.util.List;
import java.util.function.Consumer;

/** Reads past events for clients that are behind. It answers on the gateway's thread. */
@FunctionalInterface
public interface EventHistory {
  /**
   * Reads the records from one offset and before another, repeats included. It may stop early, but
   * gives at least one unless the first has been pruned.
   */
  void read(int partition, long from, long to, Consumer<List<EventRecord>> done);
}
