package dev.outcry.gateway.rpc;

import dev.outcry.gateway.access.Pass;
import dev.outcry.gateway.delivery.Outlet;
import dev.outcry.gateway.delivery.Peer;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A gRPC call as an outlet. It is made on the transport's thread, and then used on the loop. */
final class GrpcOutlet<T> implements Outlet<T> {
  private final ServerCallStreamObserver<T> call;
  private @Nullable Peer peer;
  private boolean ended;
  private boolean left;

  GrpcOutlet(StreamObserver<T> response, Executor loop) {
    call = (ServerCallStreamObserver<T>) response;
    call.setOnReadyHandler(() -> loop.execute(this::drained));
    call.setOnCancelHandler(() -> loop.execute(this::left));
  }

  /** Names who hears about the client, which may have left already. */
  void serve(Peer listener) {
    peer = listener;
    if (left) {
      listener.left();
    }
  }

  private void drained() {
    if (peer != null && !ended) {
      peer.drained();
    }
  }

  /** Ends a stream, as if its client had gone, once the caller's pass is withdrawn. */
  void endWith(Pass pass, Executor loop) {
    pass.whenWithdrawn(
        why ->
            loop.execute(
                () -> {
                  end(why);
                  left();
                }));
  }

  private void left() {
    if (left) {
      return;
    }
    left = true;
    ended = true;
    if (peer != null) {
      peer.left();
    }
  }

  @Override
  public boolean isReady() {
    return !ended && call.isReady();
  }

  @Override
  public void send(T message) {
    if (!ended) {
      call.onNext(message);
    }
  }

  @Override
  public void end(Status status) {
    end(status, null);
  }

  void end(Status status, @Nullable Metadata trailers) {
    if (ended) {
      return;
    }
    ended = true;
    if (status.isOk()) {
      call.onCompleted();
    } else {
      call.onError(status.asRuntimeException(trailers));
    }
  }
}
