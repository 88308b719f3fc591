package dev.outcry.gateway.events;

import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.FollowResponse;
import java.util.function.Consumer;

/** The network from a gateway to the matchers. It calls back on the gateway's thread. */
public interface MatcherLinks {
  /** One call. Its messages arrive in order, or else it breaks or falls silent. */
  interface Link {
    void send(FollowRequest request);

    /** Ends the call, after which nothing more is heard from it. */
    void close();
  }

  Link open(String address, Consumer<FollowResponse> received, Consumer<String> broke);
}
