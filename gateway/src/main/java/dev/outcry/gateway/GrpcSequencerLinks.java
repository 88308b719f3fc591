package dev.outcry.gateway;

import dev.outcry.gateway.routing.Router;
import dev.outcry.gateway.routing.SequencerLinks;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.AppendResponse;
import dev.outcry.log.v1.SequencerServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One gRPC stream to each sequencer, opened when there is something to send. */
final class GrpcSequencerLinks implements SequencerLinks {
  private static final Logger LOG = LoggerFactory.getLogger(GrpcSequencerLinks.class);

  /** Resends to a sequencer that takes nothing are not buffered beyond this. */
  private static final long MAX_UNSENT_BYTES = 32 << 20;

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

  private final class Link extends ClientCall.Listener<AppendResponse> {
    private final String address;
    private final ManagedChannel channel;
    private final ClientCall<AppendRequest, AppendResponse> call;
    private long unsentBytes;

    Link(String address) {
      this.address = address;
      channel = ClusterChannels.to(address, settings);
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
        LOG.info(
            "The sequencer at {} is out of reach: {}", address, ClusterChannels.causeOf(status));
      }
    }

    void close() {
      channel.shutdownNow();
    }
  }
}
