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
  static final long PATIENCE_SECONDS = 30;
  private static final Status BUSY =
      Status.RESOURCE_EXHAUSTED.withDescription("too many calls are waiting");

  private final Executor loop;
  private final Semaphore room = new Semaphore(MAX_WAITING);

  RpcDispatcher(Executor loop) {
    this.loop = loop;
  }

  Executor loop() {
    return loop;
  }

  <T> void unary(StreamObserver<T> response, Function<Caller, CompletableFuture<T>> work) {
    Caller caller = KeyUsage.current().caller();
    GrpcResponseStream<T> outlet = new GrpcResponseStream<>(response, loop);
    run(
        outlet,
        () -> {
          // The work cannot be taken back, so only the wait for it ends.
          CompletableFuture<T> result = work.apply(caller);
          giveUpLater(result.copy(), outlet);
          return result;
        },
        answer -> {
          outlet.send(answer);
          outlet.end(Status.OK);
        });
  }

  <T> void subscribe(
      StreamObserver<T> response,
      Function<ResponseStream<T>, CompletableFuture<ResponseListener>> work) {
    GrpcResponseStream<T> outlet = new GrpcResponseStream<>(response, loop);
    outlet.endWith(KeyUsage.current(), loop);
    run(outlet, () -> work.apply(outlet), outlet::serve);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Both results reach the outlet.
  private <R> void run(
      GrpcResponseStream<?> outlet, Supplier<CompletableFuture<R>> work, Consumer<R> done) {
    // A request can come long after the headers that let its call in.
    Status standing = KeyUsage.current().standing();
    if (!standing.isOk() || !room.tryAcquire()) {
      loop.execute(() -> outlet.end(standing.isOk() ? BUSY : standing));
      return;
    }
    CompletableFuture.supplyAsync(work, loop)
        .thenCompose(result -> result.thenAccept(done))
        .whenCompleteAsync(
            (nothing, failure) -> {
              room.release();
              if (failure != null) {
                outlet.end(statusOf(failure), Status.trailersFromThrowable(failure));
              }
            },
            loop);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Only the timeout matters here.
  private void giveUpLater(CompletableFuture<?> result, ResponseStream<?> outlet) {
    result
        .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
        .whenComplete(
            (answer, failure) -> {
              if (failure instanceof TimeoutException) {
                String why = "no matcher has answered for 30 s; the request may still take effect";
                loop.execute(() -> outlet.end(Status.UNAVAILABLE.withDescription(why)));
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
      if (room.tryAcquire(MAX_WAITING, time.toMillis(), TimeUnit.MILLISECONDS)) {
        room.release(MAX_WAITING);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
