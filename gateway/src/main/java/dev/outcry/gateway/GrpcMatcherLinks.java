package dev.outcry.gateway;

import dev.outcry.gateway.events.MatcherLinks;
import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.FollowResponse;
import dev.outcry.log.v1.MatcherServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** One gRPC stream to each matcher, read no faster than the gateway's thread takes its messages. */
record GrpcMatcherLinks(GatewaySettings settings, Executor loop) implements MatcherLinks {
  /** How many of a matcher's messages may wait for the gateway's thread. */
  private static final int CREDIT = 16;

  @Override
  public Link open(String address, Consumer<FollowResponse> received, Consumer<String> broke) {
    return new Call(ClusterChannels.to(address, settings), loop, received, broke);
  }

  private static final class Call extends ClientCall.Listener<FollowResponse> implements Link {
    private final ManagedChannel channel;
    private final Executor loop;
    private final Consumer<FollowResponse> received;
    private final Consumer<String> broke;
    private final ClientCall<FollowRequest, FollowResponse> call;
    private int taken;
    private boolean closed;

    Call(
        ManagedChannel channel,
        Executor loop,
        Consumer<FollowResponse> received,
        Consumer<String> broke) {
      this.channel = channel;
      this.loop = loop;
      this.received = received;
      this.broke = broke;
      call = channel.newCall(MatcherServiceGrpc.getFollowMethod(), CallOptions.DEFAULT);
      call.start(this, new Metadata());
      call.request(CREDIT);
    }

    @Override
    public void send(FollowRequest request) {
      call.sendMessage(request);
    }

    @Override
    public void onMessage(FollowResponse response) {
      loop.execute(
          () -> {
            if (closed) {
              return;
            }
            received.accept(response);
            // Asking for more wakes the network's thread, so it is not done for each message.
            if (++taken == CREDIT / 2) {
              call.request(taken);
              taken = 0;
            }
          });
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      loop.execute(
          () -> {
            if (!closed) {
              broke.accept(ClusterChannels.causeOf(status));
            }
          });
    }

    @Override
    public void close() {
      closed = true;
      channel.shutdownNow();
    }
  }
}
