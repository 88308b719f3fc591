package dev.outcry.gateway;

import dev.outcry.gateway.access.ClientLimits;
import dev.outcry.history.DatabaseSettings;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where and how a gateway listens.
 *
 * @param port 0 picks a free one
 * @param toClients the API's TLS, if any
 * @param toSequencers the mutual TLS of its links to sequencers and matchers, if any
 * @param ownNodes the addresses of the sequencer and matcher in this process, if any
 * @param history the database that answers history calls, if there is one
 * @param memoryBudgetBytes the exchange's memory budget, or 0 to fit it to the matchers' heaps
 */
public record GatewaySettings(
    String host,
    int port,
    ServerCredentials toClients,
    ChannelCredentials toSequencers,
    ClientLimits limits,
    Set<String> ownNodes,
    @Nullable DatabaseSettings history,
    long memoryBudgetBytes) {
  /** With no TLS, and the default limits. */
  public static GatewaySettings of(String host, int port) {
    return new GatewaySettings(
        host,
        port,
        InsecureServerCredentials.create(),
        InsecureChannelCredentials.create(),
        ClientLimits.DEFAULTS,
        Set.of(),
        null,
        0);
  }

  /**
   * Returns these settings for a gateway that shares its process with the nodes at these addresses.
   */
  public GatewaySettings beside(Set<String> nodes) {
    return new GatewaySettings(
        host, port, toClients, toSequencers, limits, nodes, history, memoryBudgetBytes);
  }

  public GatewaySettings withHistory(@Nullable DatabaseSettings database) {
    return new GatewaySettings(
        host, port, toClients, toSequencers, limits, ownNodes, database, memoryBudgetBytes);
  }
}
