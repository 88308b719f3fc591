package dev.outcry.matcher.link;

import com.google.common.net.HostAndPort;
import dev.outcry.log.v1.FollowRequest;
import dev.outcry.log.v1.FollowResponse;
import dev.outcry.log.v1.MatcherServiceGrpc;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Serves gateways by gRPC. One in the same process connects to the same address, with no socket.
 */
public final class GrpcLinkListener implements LinkListener {
  /** How many of one gateway's messages may wait for the matching thread. */
  private static final int CREDIT = 8;

  private final LinkSettings settings;
  private final List<Server> servers = new ArrayList<>();

  public GrpcLinkListener(LinkSettings settings) {
    this.settings = settings;
  }

  @Override
  public String listen(Executor executor, Handler handler) throws IOException {
    var service =
        new MatcherServiceGrpc.MatcherServiceImplBase() {
          @Override
          public StreamObserver<FollowRequest> follow(StreamObserver<FollowResponse> response) {
            return new Call((ServerCallStreamObserver<FollowResponse>) response, executor, handler);
          }
        };
    var socket = new InetSocketAddress(settings.host(), settings.port());
    servers.add(
        NettyServerBuilder.forAddress(socket, settings.toGateways())
            .directExecutor()
            // Finds the gateways that have vanished without closing.
            .keepAliveTime(10, TimeUnit.SECONDS)
            .keepAliveTimeout(5, TimeUnit.SECONDS)
            .addService(service)
            .build()
            .start());
    String address =
        HostAndPort.fromParts(settings.advertisedHost(), servers.get(0).getPort()).toString();
    servers.add(
        InProcessServerBuilder.forName(address)
            .directExecutor()
            .addService(service)
            .build()
            .start());
    return address;
  }

  @Override
  public void close() {
    servers.forEach(Server::shutdownNow);
  }

  private static final class Call implements Connection, StreamObserver<FollowRequest> {
    private final ServerCallStreamObserver<FollowResponse> call;
    private final Executor executor;
    private final Handler handler;
    private boolean closed;

    Call(ServerCallStreamObserver<FollowResponse> call, Executor executor, Handler handler) {
      this.call = call;
      this.executor = executor;
      this.handler = handler;
      call.setOnReadyHandler(() -> executor.execute(() -> {}));
      // With this handler, sending on a cancelled call does not throw.
      call.setOnCancelHandler(this::onCompleted);
      call.disableAutoRequest();
      call.request(CREDIT);
    }

    @Override
    public void onNext(FollowRequest request) {
      executor.execute(
          () -> {
            if (!closed) {
              call.request(1);
              handler.received(this, request);
            }
          });
    }

    @Override
    public void onError(Throwable gone) {
      onCompleted();
    }

    @Override
    public void onCompleted() {
      executor.execute(this::close);
    }

    @Override
    public boolean isReady() {
      return call.isReady();
    }

    @Override
    public void send(FollowResponse response) {
      call.onNext(response);
    }

    @Override
    public void close() {
      if (!closed) {
        closed = true;
        call.onError(Status.UNAVAILABLE.withDescription("the matcher hung up").asException());
        handler.closed(this);
      }
    }
  }
}
