package dev.outcry.gateway.rpc;

import dev.outcry.gateway.access.Caller;
import dev.outcry.gateway.access.KeyUsage;
import dev.outcry.gateway.delivery.ResponseStream;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.MethodDescriptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves calls from the transport's threads to the gateway's, and turns failures into statuses. */
final class RpcDispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(RpcDispatcher.class);
  private static final int MAX_WAITING = 32_768;
  static final long TIMEOUT_SECONDS = 30;
  private static final Status BUSY =
      Status.RESOURCE_EXHAUSTED.withDescription("too many calls are waiting");

  /** Who made a unary call, and its deadline. gRPC tells these only to the transport's thread. */
  record CallContext(Caller caller, @Nullable Deadline deadline) {}

  private final Executor loop;
  private final Semaphore permits = new Semaphore(MAX_WAITING);

  RpcDispatcher(Executor loop) {
    this.loop = loop;
  }

  Executor loop() {
    return loop;
  }

  /** Makes a generated service out of these handlers, which may have their own marshallers. */
  static ServerServiceDefinition service(
      ServiceDescriptor generated, ServerMethodDefinition<?, ?>... methods) {
    var descriptor =
        ServiceDescriptor.newBuilder(generated.getName())
            .setSchemaDescriptor(generated.getSchemaDescriptor());
    List.of(methods).forEach(method -> descriptor.addMethod(method.getMethodDescriptor()));
    var service = ServerServiceDefinition.builder(descriptor.build());
    List.of(methods).forEach(service::addMethod);
    return service.build();
  }

  /** Serves a unary method whose answer is the same for every caller. */
  <Q, R> ServerMethodDefinition<Q, R> query(
      MethodDescriptor<Q, R> method, Function<Q, CompletableFuture<R>> handler) {
    return unary(method, (request, context) -> handler.apply(request));
  }

  <Q, R> ServerMethodDefinition<Q, R> unary(
      MethodDescriptor<Q, R> method, BiFunction<Q, CallContext, CompletableFuture<R>> handler) {
    return ServerMethodDefinition.create(
        method, ServerCalls.asyncUnaryCall((request, out) -> answer(request, out, handler)));
  }

  <Q, R> ServerMethodDefinition<Q, R> subscription(
      MethodDescriptor<Q, R> method,
      BiFunction<Q, ResponseStream<R>, CompletableFuture<ResponseStream.Listener>> handler) {
    return ServerMethodDefinition.create(
        method,
        ServerCalls.asyncServerStreamingCall(
            (request, response) -> {
              if (admit(response)) {
                GrpcResponseStream<R> client = new GrpcResponseStream<>(response, loop);
                client.endWhenRevoked(KeyUsage.current());
                run(client, () -> handler.apply(request, client), client::serve);
              }
            }));
  }

  private <Q, T> void answer(
      Q request,
      StreamObserver<T> response,
      BiFunction<Q, CallContext, CompletableFuture<T>> handler) {
    var context = new CallContext(KeyUsage.current().caller(), Context.current().getDeadline());
    if (!admit(response)) {
      return;
    }
    GrpcResponseStream<T> client = new GrpcResponseStream<>(response, loop);
    run(
        client,
        () -> {
          // A sent command cannot be recalled, so a timeout ends the call but not the work.
          CompletableFuture<T> result = handler.apply(request, context);
          giveUpLater(result.copy(), client);
          return result;
        },
        answer -> {
          client.send(answer);
          client.end(Status.OK);
        });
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
