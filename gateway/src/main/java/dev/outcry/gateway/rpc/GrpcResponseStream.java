package dev.outcry.gateway.rpc;

import dev.outcry.gateway.access.KeyUsage;
import dev.outcry.gateway.delivery.ResponseStream;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A gRPC call's responses. It is made on a transport thread, then used on the gateway's. */
final class GrpcResponseStream<T> implements ResponseStream<T> {
  private final ServerCallStreamObserver<T> call;
  private final Executor loop;
  private @Nullable Listener listener;
  private boolean ended;
  private boolean left;

  GrpcResponseStream(StreamObserver<T> response, Executor loop) {
    this.loop = loop;
    call = (ServerCallStreamObserver<T>) response;
    call.setOnReadyHandler(() -> loop.execute(this::drained));
    call.setOnCancelHandler(() -> loop.execute(this::left));
  }

  /** Sets the listener, and tells it at once if the client has already left. */
  void serve(Listener listener) {
    this.listener = listener;
    if (left) {
      listener.left();
    }
  }

  private void drained() {
    if (listener != null && !ended) {
      listener.drained();
    }
  }

  /** Ends the stream, as if its client had left, if the caller's key is revoked. */
  void endWhenRevoked(KeyUsage usage) {
    usage.whenRevoked(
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
    if (listener != null) {
      listener.left();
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
