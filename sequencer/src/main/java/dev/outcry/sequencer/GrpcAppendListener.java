package dev.outcry.sequencer;

import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.AppendResponse;
import dev.outcry.log.v1.LinkRequest;
import dev.outcry.log.v1.LinkResponse;
import dev.outcry.log.v1.SequencerServiceGrpc;
import io.grpc.Server;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes gateways' commands by gRPC, no faster than the sequencer writes them. A gateway in the same
 * process connects under the same address, without a socket.
 */
final class GrpcAppendListener implements AppendListener {
  /** How many of one gateway's messages may wait for the sequencer's thread. */
  private static final int CREDIT = 16;

  private final SequencerSettings settings;
  private final List<Server> servers = new ArrayList<>();

  GrpcAppendListener(SequencerSettings settings) {
    this.settings = settings;
  }

  @Override
  public String listen(Executor executor, Supplier<Handler> handler) throws IOException {
    var service =
        new SequencerServiceGrpc.SequencerServiceImplBase() {
          @Override
          public StreamObserver<AppendRequest> append(StreamObserver<AppendResponse> response) {
            return serve(
                (ServerCallStreamObserver<AppendResponse>) response,
                executor,
                request -> handler.get().offer(request.getBatchesList()),
                AppendResponse.getDefaultInstance());
          }

          @Override
          public StreamObserver<LinkRequest> link(StreamObserver<LinkResponse> response) {
            var call = (ServerCallStreamObserver<LinkResponse>) response;
            return serve(call, executor, request -> take(request, handler.get(), call), null);
          }
        };
    Server server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(settings.host(), settings.port()), settings.toGateways())
            .directExecutor()
            .permitKeepAliveTime(5, TimeUnit.SECONDS)
            .addService(service)
            .build()
            .start();
    servers.add(server);
    String host = settings.advertisedHost();
    String address = (host.contains(":") ? "[" + host + "]" : host) + ":" + server.getPort();
    servers.add(
        InProcessServerBuilder.forName(address)
            .directExecutor()
            .addService(service)
            .build()
            .start());
    return address;
  }

  private static void take(
      LinkRequest request, Handler handler, ServerCallStreamObserver<LinkResponse> call) {
    handler.offer(request.getBatchesList());
    if (request.hasPing()) {
      LinkResponse answer = handler.answer(request.getPing());
      if (call.isReady()) {
        call.onNext(answer);
      }
    }
  }

  /** Sends the {@code last} response, if there is one, once the gateway has finished. */
  private static <Q, R> StreamObserver<Q> serve(
      ServerCallStreamObserver<R> call, Executor executor, Consumer<Q> handler, @Nullable R last) {
    // Without a handler, an answer to a gateway that has just gone would throw.
    call.setOnCancelHandler(() -> {});
    call.disableAutoRequest();
    call.request(CREDIT);
    return new StreamObserver<>() {
      private int taken;

      @Override
      public void onNext(Q request) {
        executor.execute(
            () -> {
              handler.accept(request);
              if (++taken == CREDIT / 2) {
                call.request(taken);
                taken = 0;
              }
            });
      }

      @Override
      public void onError(Throwable gone) {
        // The gateway connects again and resends.
      }

      @Override
      public void onCompleted() {
        executor.execute(
            () -> {
              if (last != null) {
                call.onNext(last);
              }
              call.onCompleted();
            });
      }
    };
  }

  @Override
  public void close() {
    servers.forEach(Server::shutdownNow);
  }
}
