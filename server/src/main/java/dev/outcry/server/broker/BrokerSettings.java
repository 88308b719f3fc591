package dev.outcry.server.broker;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Where a broker keeps its data and listens, and which cluster it belongs to.
 *
 * @param port 0 picks a free one; it may differ from the last run's
 * @param advertisedHost the name that clients are told to connect to
 * @param nodeId this broker's place in {@code controllers}, counted from 1
 * @param controllers the HOST:PORT of every member's controller, alike on all; empty when alone
 * @param fsync whether every write reaches the disk before it is acknowledged
 * @param overrides Kafka settings that replace ours
 */
public record BrokerSettings(
    Path data,
    String host,
    int port,
    String advertisedHost,
    int nodeId,
    List<String> controllers,
    boolean fsync,
    Map<String, String> overrides) {

  public BrokerSettings {
    controllers = List.copyOf(controllers);
    overrides = Map.copyOf(overrides);
    int members = Math.max(1, controllers.size());
    if (nodeId < 1 || nodeId > members) {
      throw new IllegalArgumentException("the node id must be from 1 to " + members);
    }
  }

  /** A broker alone, on a free loopback port. */
  public static BrokerSettings of(Path data, Map<String, String> overrides) {
    return new BrokerSettings(data, "127.0.0.1", 0, "127.0.0.1", 1, List.of(), false, overrides);
  }

  boolean isAlone() {
    return controllers.size() <= 1;
  }
}
