package dev.outcry.gateway.rpc;

import dev.outcry.codec.OrderMessageDecoder;
import dev.outcry.gateway.Gateway;
import dev.outcry.gateway.GatewayLoop;
import dev.outcry.gateway.GatewaySettings;
import dev.outcry.gateway.access.AccessInterceptor;
import dev.outcry.history.read.HistoryReader;
import dev.outcry.journal.status.ClusterWatch;
import io.grpc.BindableService;
import io.grpc.Server;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The gRPC server that clients reach. */
public final class PublicServer implements AutoCloseable {
  private static final Duration GRACE = Duration.ofMillis(300);
  private static final int MAX_MESSAGE_BYTES = 4 << 20;
  private static final int MAX_CALLS_PER_CONNECTION = 65_536;

  private final HealthStatusManager health = new HealthStatusManager();
  private final RpcDispatcher dispatcher;
  private final Server server;

  @SuppressWarnings("deprecation") // Many generic tools know only the older reflection service.
  public PublicServer(
      GatewaySettings settings,
      AccessInterceptor access,
      GatewayLoop loop,
      ClusterWatch cluster,
      NodeDrainer drainer,
      @Nullable HistoryReader history,
      int partitions) {
    Gateway gateway = loop.gateway();
    dispatcher = new RpcDispatcher(loop.executor());
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(settings.host(), settings.port()), settings.toClients())
            .directExecutor()
            .maxInboundMessageSize(MAX_MESSAGE_BYTES)
            .maxConcurrentCallsPerConnection(MAX_CALLS_PER_CONNECTION)
            .intercept(access)
            .intercept(new HealthInterceptor(loop.health()))
            .intercept(new CallMeters())
            // Detects clients that vanish without closing, for cancel-on-disconnect.
            .keepAliveTime(10, TimeUnit.SECONDS)
            .keepAliveTimeout(10, TimeUnit.SECONDS)
            .permitKeepAliveTime(5, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .addService(health.getHealthService())
            .addService(ProtoReflectionServiceV1.newInstance())
            .addService(ProtoReflectionService.newInstance());
    List<BindableService> services =
        List.of(
            new AccessRpc(),
            new TradingRpc(gateway, dispatcher),
            new TreasuryRpc(gateway.funds(), dispatcher),
            new MarketDataRpc(gateway, dispatcher),
            new HistoryRpc(history, gateway.symbols(), partitions, dispatcher),
            new AdminRpc(gateway, cluster, drainer, partitions, dispatcher));
    services.forEach(builder::addService);
    server = builder.build();
    loop.health().onChange(ready -> reportHealth(services, ready));
    loop.executor().execute(() -> reportHealth(services, loop.health().isReady()));
  }

  private void reportHealth(List<BindableService> services, boolean ready) {
    ServingStatus status = ready ? ServingStatus.SERVING : ServingStatus.NOT_SERVING;
    health.setStatus(HealthStatusManager.SERVICE_NAME_ALL_SERVICES, status);
    services.forEach(
        service ->
            health.setStatus(service.bindService().getServiceDescriptor().getName(), status));
  }

  public void start() throws IOException {
    OrderMessageDecoder.warmUp();
    server.start();
  }

  public int port() {
    return server.getPort();
  }

  /** Takes no more calls, and gives the unary ones that it has a moment to finish. */
  public void drain() {
    health.enterTerminalState();
    server.shutdown();
    dispatcher.awaitIdle(GRACE);
  }

  @Override
  public void close() {
    try {
      server.awaitTermination(GRACE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    server.shutdownNow();
  }
}
