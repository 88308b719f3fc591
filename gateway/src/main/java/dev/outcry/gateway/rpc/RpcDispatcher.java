package dev.outcry.gateway.rpc;

import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.access.KeyUsage;
import dev.outcry.gateway.delivery.ResponseListener;
import dev.outcry.gateway.delivery.ResponseStream;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves calls from the transport's threads to the gateway's, and turns failures into statuses. */
final class RpcDispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(RpcDispatcher.class);
  private static final int MAX_WAITING = 32_768;
  static final long TIMEOUT_SECONDS = 30;
  private static final Status BUSY =
      Status.RESOURCE_EXHAUSTED.withDescription("too many calls are waiting");

  private final Executor loop;
  private final Semaphore permits = new Semaphore(MAX_WAITING);

  RpcDispatcher(Executor loop) {
    this.loop = loop;
  }

  Executor loop() {
    return loop;
  }

  <T> void unary(StreamObserver<T> response, Function<Caller, CompletableFuture<T>> work) {
    Caller caller = KeyUsage.current().caller();
    if (!admit(response)) {
      return;
    }
    GrpcResponseStream<T> client = new GrpcResponseStream<>(response, loop);
    run(
        client,
        () -> {
          // A sent command cannot be recalled, so a timeout ends the call but not the work.
          CompletableFuture<T> result = work.apply(caller);
          giveUpLater(result.copy(), client);
          return result;
        },
        answer -> {
          client.send(answer);
          client.end(Status.OK);
        });
  }

  <T> void subscribe(
      StreamObserver<T> response,
      Function<ResponseStream<T>, CompletableFuture<ResponseListener>> work) {
    if (!admit(response)) {
      return;
    }
    GrpcResponseStream<T> client = new GrpcResponseStream<>(response, loop);
    client.endWhenRevoked(KeyUsage.current(), loop);
    run(client, () -> work.apply(client), client::serve);
  }

  /** Takes a permit for a call, or refuses it here so that it queues nothing for the gateway. */
  private boolean admit(StreamObserver<?> response) {
    // The key may have been revoked between the call's headers and its request.
    Status status = KeyUsage.current().status();
    if (status.isOk() && permits.tryAcquire()) {
      return true;
    }
    response.onError((status.isOk() ? BUSY : status).asRuntimeException());
    return false;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Success and failure both reach the client.
  private <R> void run(
      GrpcResponseStream<?> client, Supplier<CompletableFuture<R>> work, Consumer<R> done) {
    CompletableFuture.supplyAsync(work, loop)
        .thenCompose(result -> result.thenAccept(done))
        .whenCompleteAsync(
            (nothing, failure) -> {
              permits.release();
              if (failure != null) {
                client.end(statusOf(failure), Status.trailersFromThrowable(failure));
              }
            },
            loop);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Only the timeout matters here.
  private void giveUpLater(CompletableFuture<?> result, ResponseStream<?> client) {
    result
        .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .whenComplete(
            (answer, failure) -> {
              if (failure instanceof TimeoutException) {
                String why = "no matcher has answered for 30 s; the request may still take effect";
                loop.execute(() -> client.end(Status.UNAVAILABLE.withDescription(why)));
              }
            });
  }

  private static Status statusOf(Throwable failure) {
    Status status = Status.fromThrowable(failure);
    if (status.getCode() != Status.Code.UNKNOWN) {
      return status;
    }
    LOG.error("A call failed", failure);
    return Status.INTERNAL.withDescription("the gateway failed; its log has the cause");
  }

  /** Waits, for this long at most, until no call is waiting for an answer. */
  void awaitIdle(Duration time) {
    try {
      if (permits.tryAcquire(MAX_WAITING, time.toMillis(), TimeUnit.MILLISECONDS)) {
        permits.release(MAX_WAITING);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
