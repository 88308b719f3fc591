package dev.outcry.gateway;

import com.google.protobuf.MessageLite;
import dev.outcry.gateway.routing.SequencerTransport;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.AppendResponse;
import dev.outcry.log.v1.LinkRequest;
import dev.outcry.log.v1.LinkResponse;
import dev.outcry.log.v1.SequencerServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Connects to sequencers by gRPC. */
final class GrpcSequencerTransport implements SequencerTransport {
  /** Resends to a sequencer that takes nothing are not buffered beyond this. */
  private static final long MAX_UNSENT_BYTES = 32 << 20;

  private final GatewaySettings settings;
  private final Executor loop;

  GrpcSequencerTransport(GatewaySettings settings, Executor loop) {
    this.settings = settings;
    this.loop = loop;
  }

  @Override
  public Connection open(String address, Listener listener) {
    return new GrpcConnection(ClusterChannels.to(address, settings), listener);
  }

  private final class GrpcConnection implements Connection {
    private final ManagedChannel channel;
    private final Listener listener;
    private final ClientCall<LinkRequest, LinkResponse> link;

    /** Takes the link's place if the sequencer does not know that call. */
    private @Nullable ClientCall<AppendRequest, AppendResponse> append;

    private long unsentBytes;
    private boolean closed;

    GrpcConnection(ManagedChannel channel, Listener listener) {
      this.channel = channel;
      this.listener = listener;
      link = start(SequencerServiceGrpc.getLinkMethod(), listener::answered);
    }

    private <Q, R> ClientCall<Q, R> start(MethodDescriptor<Q, R> method, Consumer<R> reader) {
      ClientCall<Q, R> call = channel.newCall(method, CallOptions.DEFAULT);
      call.start(
          new ClientCall.Listener<>() {
            @Override
            public void onMessage(R response) {
              whileOpen(() -> reader.accept(response));
            }

            @Override
            public void onClose(Status status, Metadata trailers) {
              whileOpen(() -> ended(status));
            }
          },
          new Metadata());
      // A sequencer speaks only when it is pinged, so its answers need no flow control.
      call.request(Integer.MAX_VALUE);
      return call;
    }

    private void whileOpen(Runnable task) {
      loop.execute(
          () -> {
            if (!closed) {
              task.run();
            }
          });
    }

    private void ended(Status status) {
      if (status.getCode() == Status.Code.UNIMPLEMENTED && append == null) {
        append = start(SequencerServiceGrpc.getAppendMethod(), response -> {});
        listener.ignoresPings();
      } else {
        listener.broke(ClusterChannels.causeOf(status));
      }
    }

    @Override
    public void send(LinkRequest request) {
      if (append == null) {
        send(link, request);
      } else {
        send(append, AppendRequest.newBuilder().addAllBatches(request.getBatchesList()).build());
      }
    }

    private <Q extends MessageLite> void send(ClientCall<Q, ?> call, Q request) {
      unsentBytes = call.isReady() ? 0 : unsentBytes + request.getSerializedSize();
      if (unsentBytes > MAX_UNSENT_BYTES) {
        channel.shutdownNow();
      } else {
        call.sendMessage(request);
      }
    }

    @Override
    public void close() {
      closed = true;
      channel.shutdownNow();
    }
  }
}
