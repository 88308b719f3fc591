package dev.outcry.gateway.rpc;

import dev.outcry.gateway.access.KeyUsage;
import dev.outcry.gateway.delivery.ResponseListener;
import dev.outcry.gateway.delivery.ResponseStream;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A gRPC call as an outlet. It is made on the transport's thread, and then used on the loop. */
final class GrpcResponseStream<T> implements ResponseStream<T> {
  private final ServerCallStreamObserver<T> call;
  private @Nullable ResponseListener peer;
  private boolean ended;
  private boolean left;

  GrpcResponseStream(StreamObserver<T> response, Executor loop) {
    call = (ServerCallStreamObserver<T>) response;
    call.setOnReadyHandler(() -> loop.execute(this::drained));
    call.setOnCancelHandler(() -> loop.execute(this::left));
  }

  /** Names who hears about the client, which may have left already. */
  void serve(ResponseListener listener) {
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
  void endWith(KeyUsage pass, Executor loop) {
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
