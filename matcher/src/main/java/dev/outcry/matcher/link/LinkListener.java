package dev.outcry.matcher.link;

import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.FollowResponse;
import java.io.IOException;
import java.util.concurrent.Executor;

/** The network as a matcher sees it: where gateways connect to follow its events. */
public interface LinkListener extends AutoCloseable {
  /** For a matcher that opens no port. Gateways then read its events from Kafka. */
  LinkListener NONE = (executor, handler) -> "";

  /** One gateway's call. Its messages arrive in order, or else the call ends. */
  interface Connection {
    /** Returns whether the gateway keeps up. When it does again, the executor is given a task. */
    boolean isReady();

    void send(FollowResponse response);

    void close();
  }

  /** Hears from the connections. */
  interface Handler {
    void received(Connection connection, FollowRequest request);

    void closed(Connection connection);
  }

  /** Starts to call the handler, on the executor. Returns the address for gateways. */
  String listen(Executor executor, Handler handler) throws IOException;

  @Override
  default void close() {}
}
