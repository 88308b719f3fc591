package dev.outcry.gateway.routing;

import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Epoch;
import dev.outcry.v1.NodeStatus;

/** The sequencers as a {@link Router} sees them. A message may be lost, with or without notice. */
public interface SequencerLinks {
  void send(String address, AppendRequest request);

  /** Names the router to tell, on its own thread, of what happens to the links. */
  default void reportTo(Router router) {}

  /** Hears of an epoch in the events. It has no address if the partition was never claimed. */
  default void epochBegan(int partition, Epoch epoch) {}

  /** Takes a node's report of itself. */
  default void nodeSeen(NodeStatus report) {}

  /** Does what is due. It runs before each flush of the router. */
  default void step() {}

  default void close() {}
}
