package dev.outcry.journal;

import dev.outcry.log.v1.Duties;
import dev.outcry.log.v1.Membership;

/** A node's connection to the Kafka consumer group of its role. */
public interface ConsumerGroup extends AutoCloseable {
  /** The node's side. It is called from inside {@link #poll}. */
  interface Member {
    /** Returns what the node tells the group in a rebalance. */
    Membership membership();

    /** Hears the outcome of every rebalance, changed or not. */
    void assigned(Duties duties);

    /** Hears that the group has given the node up for dead. The node then joins again. */
    void evicted();
  }

  /** Takes part in any rebalance, and waits for about one heartbeat. */
  void poll();

  /** Has the next poll start a rebalance. */
  void requestRebalance();

  /** Leaves the group. */
  @Override
  void close();
}
