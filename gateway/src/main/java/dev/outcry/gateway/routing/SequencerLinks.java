package dev.outcry.gateway.routing;

import dev.outcry.log.v1.AppendRequest;
import java.util.Set;

/** Connections to sequencers. A message may be lost, with or without {@link Router#linkBroke}. */
public interface SequencerLinks {
  void send(String address, AppendRequest request);

  /** Closes the connections to all but these. */
  void keepOnly(Set<String> addresses);
}
