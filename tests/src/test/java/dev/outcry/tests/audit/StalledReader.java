package dev.outcry.tests.audit;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A gRPC call that takes its first response, and no more until it is resumed. */
final class StalledReader<Q, R> implements AutoCloseable {
  private final ManagedChannel channel;
  private final ClientCall<Q, R> call;
  private final Queue<R> responses = new ConcurrentLinkedQueue<>();
  private final CompletableFuture<Status> end = new CompletableFuture<>();

  StalledReader(String address, MethodDescriptor<Q, R> method, Q request) {
    channel =
        NettyChannelBuilder.forTarget(address).usePlaintext().flowControlWindow(1 << 16).build();
    call = channel.newCall(method, CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(R response) {
            responses.add(response);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            end.complete(status);
          }
        },
        new Metadata());
    call.request(1);
    call.sendMessage(request);
    if (method.getType().clientSendsOneMessage()) {
      call.halfClose();
    }
  }

  ClientCall<Q, R> call() {
    return call;
  }

  void resume() {
    call.request(Integer.MAX_VALUE);
  }

  List<R> responses() {
    return List.copyOf(responses);
  }

  Status end() {
    return end.join();
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
