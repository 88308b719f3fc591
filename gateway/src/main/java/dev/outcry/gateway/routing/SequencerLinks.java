package dev.outcry.gateway.routing;

import dev.outcry.log.v1.AppendRequest;
import java.util.Set;

/** Connections to sequencers. A message may be lost, with or without {@link Router#linkBroke}. */
public interface SequencerLinks {
  /** Names the router to tell, on its own thread, of what happens to the links. */
  default void reportTo(Router router) {}

  void send(String address, AppendRequest request);

  /** Closes the connections to all but these. */
  void keepOnly(Set<String> addresses);
}
