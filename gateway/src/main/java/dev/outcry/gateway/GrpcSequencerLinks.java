package dev.outcry.gateway;

import dev.outcry.gateway.routing.Router;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.AppendResponse;
import dev.outcry.log.v1.SequencerServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One gRPC stream to each sequencer, opened when there is something to send. */
final class GrpcSequencerLinks implements SequencerLinks {
  private static final Logger LOG = LoggerFactory.getLogger(GrpcSequencerLinks.class);

  /** Resends to a sequencer that takes nothing are not buffered beyond this. */
  private static final long MAX_UNSENT_BYTES = 32 << 20;

  /** Every sequencer's certificate has this name, so that none depends on an address. */
  private static final String SEQUENCER_NAME = "outcry-sequencer";

  private final GatewaySettings settings;
  private final Executor loop;
  private final Map<String, Link> links = new HashMap<>();
  private String lastWarning = "";
  private Consumer<String> broke = address -> {};

  GrpcSequencerLinks(GatewaySettings settings, Executor loop) {
    this.settings = settings;
    this.loop = loop;
  }

  @Override
  public void reportTo(Router router) {
    broke = router::linkBroke;
  }

  @Override
  public void send(String address, AppendRequest request) {
    links.computeIfAbsent(address, Link::new).send(request);
  }

  @Override
  public void keepOnly(Set<String> addresses) {
    links.values().stream().filter(link -> !addresses.contains(link.address)).forEach(Link::close);
    links.keySet().retainAll(addresses);
    lastWarning = "";
  }

  /** Within one process there is no socket, which spares each command two threads. */
  private ManagedChannelBuilder<?> channelTo(String address) {
    if (address.equals(settings.ownSequencer())) {
      return InProcessChannelBuilder.forName(address);
    }
    return NettyChannelBuilder.forTarget("dns:///" + address, settings.toSequencers())
        .overrideAuthority(SEQUENCER_NAME)
        .proxyDetector(target -> null)
        .disableServiceConfigLookUp()
        .keepAliveTime(10, TimeUnit.SECONDS)
        .keepAliveTimeout(5, TimeUnit.SECONDS);
  }

  /** Each attempt has a channel of its own, because a channel's backoff would slow a failover. */
  private final class Link extends ClientCall.Listener<AppendResponse> {
    private final String address;
    private final ManagedChannel channel;
    private final ClientCall<AppendRequest, AppendResponse> call;
    private long unsentBytes;

    Link(String address) {
      this.address = address;
      channel = channelTo(address).disableRetry().directExecutor().build();
      call = channel.newCall(SequencerServiceGrpc.getAppendMethod(), CallOptions.DEFAULT);
      call.start(this, new Metadata());
      call.request(1);
    }

    void send(AppendRequest request) {
      unsentBytes = call.isReady() ? 0 : unsentBytes + request.getSerializedSize();
      if (unsentBytes > MAX_UNSENT_BYTES) {
        close();
      } else {
        call.sendMessage(request);
      }
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      loop.execute(
          () -> {
            close();
            if (links.remove(address, this)) {
              warn(status);
              broke.accept(address);
            }
          });
    }

    private void warn(Status status) {
      if (!address.equals(lastWarning)) {
        lastWarning = address;
        Throwable cause = status.getCause();
        String why = cause == null ? status.getDescription() : cause.getMessage();
        LOG.info("The sequencer at {} is out of reach: {}", address, why);
      }
    }

    void close() {
      channel.shutdownNow();
    }
  }
}
