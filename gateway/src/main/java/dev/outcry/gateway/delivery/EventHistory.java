package dev.outcry.gateway.delivery;

import java.util.List;
import java.util.function.Consumer;

/** Reads past events for clients that are behind. It answers on the gateway's thread. */
@FunctionalInterface
public interface EventHistory {
  /**
   * Reads the records with offsets in {@code [from, to)}, duplicates included. It may stop early,
   * but gives at least one record unless the first has been pruned.
   *
   * @return an action that withdraws the read, if it has not begun
   */
  Runnable read(int partition, long from, long to, Consumer<List<EventRecord>> done);
}
