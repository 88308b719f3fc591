package dev.outcry.gateway;

import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Status;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.util.concurrent.TimeUnit;

/** Opens a gateway's channels to sequencers and matchers. */
final class ClusterChannels {
  /**
   * The certificate of every sequencer and matcher has this name, so none depends on an address.
   */
  private static final String SERVER_NAME = "outcry-sequencer";

  private ClusterChannels() {}

  /** Each attempt needs a channel of its own, because a channel's backoff would slow a failover. */
  static ManagedChannel to(String address, GatewaySettings settings) {
    try {
      return builder(address, settings).disableRetry().directExecutor().build();
    } catch (IllegalArgumentException malformed) {
      // Addresses come from Kafka, where a foreign record can name any. Calls on this one just
      // fail.
      return InProcessChannelBuilder.forName("no address").directExecutor().build();
    }
  }

  /** Within one process there is no socket, which spares each message two threads. */
  private static ManagedChannelBuilder<?> builder(String address, GatewaySettings settings) {
    if (settings.ownNodes().contains(address)) {
      return InProcessChannelBuilder.forName(address);
    }
    return NettyChannelBuilder.forTarget("dns:///" + address, settings.toSequencers())
        .overrideAuthority(SERVER_NAME)
        .proxyDetector(target -> null)
        .disableServiceConfigLookUp()
        .keepAliveTime(10, TimeUnit.SECONDS)
        .keepAliveTimeout(5, TimeUnit.SECONDS);
  }

  /** Returns why a call ended, for a log. */
  static String causeOf(Status status) {
    Throwable cause = status.getCause();
    return String.valueOf(cause == null ? status.getDescription() : cause.getMessage());
  }
}
