package dev.outcry.client;

import com.google.protobuf.Message;
import dev.outcry.client.GatewayChannels.Gateway;
import dev.outcry.v1.HistoryServiceGrpc;
import dev.outcry.v1.PartialResult;
import dev.outcry.v1.TradingServiceGrpc;
import dev.outcry.wire.Headers;
import io.grpc.CallOptions;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes unary calls, retrying on one gateway after another until the timeout. */
record UnaryCalls(GatewayChannels gateways, Duration timeout) {
  private static final long PUSHBACK_NS =
      TimeUnit.MILLISECONDS.toNanos(GatewayChannels.PUSHBACK_MS);

  /** A gateway holds a history call for up to 10 s. Each new attempt would need more recorded. */
  private static final long HISTORY_ATTEMPT_NS = TimeUnit.SECONDS.toNanos(12);

  /** Returns the message for a timeout. */
  String noAnswer() {
    String seconds = BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString();
    return "no answer from " + gateways + " in " + seconds + " s";
  }

  /** Starts a call, which must be safe to repeat. It fails only with an OutcryException. */
  <Q, R> CompletableFuture<R> start(MethodDescriptor<Q, R> method, Q request) {
    return start(method, request, () -> {});
  }

  /** Also runs {@code onSettled} before success, unless a failed attempt may yet arrive. */
  <Q, R> CompletableFuture<R> start(MethodDescriptor<Q, R> method, Q request, Runnable onSettled) {
    Call<Q, R> call = new Call<>(method, request, onSettled);
    call.attempt();
    return call.result;
  }

  <Q, R> R call(MethodDescriptor<Q, R> method, Q request) {
    return await(start(method, request));
  }

  /** Makes a call with this idempotency key in its request, and names the key if time runs out. */
  <Q extends Message, R> R callWithKey(MethodDescriptor<Q, R> method, Q request, String key) {
    requireKey(key);
    try {
      return call(method, with(request, "idempotency_key", key));
    } catch (PartialResultException e) {
      throw new PartialResultException(
          e.getMessage() + "; to finish, repeat it with idempotency key " + key, e.result());
    } catch (OutcryException e) {
      if (e.code() != Status.Code.DEADLINE_EXCEEDED) {
        throw e;
      }
      String advice = "; it may have taken effect: to find out, repeat it with idempotency key ";
      throw new OutcryException(e.code(), e.getMessage() + advice + key, e.getCause());
    }
  }

  static String newKey() {
    return UUID.randomUUID().toString();
  }

  static void requireKey(String key) {
    if (key.isEmpty()) {
      throw new IllegalArgumentException("without an idempotency key a retry could run twice");
    }
  }

  /** Fetches every page of a list, and passes each to the action. */
  <Q extends Message, R extends Message> void forEachPage(
      MethodDescriptor<Q, R> method, Q request, Consumer<R> action) {
    String token = "";
    do {
      R page = call(method, with(request, "page_token", token));
      action.accept(page);
      var nextToken = page.getDescriptorForType().findFieldByName("next_page_token");
      token = (String) page.getField(nextToken);
    } while (!token.isEmpty());
  }

  @SuppressWarnings("unchecked") // A message's builder builds the same type.
  static <Q extends Message> Q with(Q request, String fieldName, Object value) {
    var field = request.getDescriptorForType().findFieldByName(fieldName);
    return (Q) request.toBuilder().setField(field, value).build();
  }

  /** Waits for a stream to say that it has started, and closes it if it does not. */
  void awaitStart(CompletableFuture<Boolean> started, Supplier<String> why, Runnable close) {
    try {
      if (!await(started.completeOnTimeout(false, timeout.toNanos(), TimeUnit.NANOSECONDS))) {
        throw new OutcryException(Status.Code.DEADLINE_EXCEEDED, why.get());
      }
    } catch (OutcryException e) {
      close.run();
      throw e;
    }
  }

  static <R> R await(CompletableFuture<R> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw OutcryException.interrupted(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof OutcryException failure
          ? failure
          : new OutcryException(Status.Code.INTERNAL, String.valueOf(e.getCause()), e);
    }
  }

  /** Tells whether the gateway refused the call for a rate limit, and asked for a retry. */
  static boolean isPushback(@Nullable Metadata trailers) {
    return trailers != null && trailers.containsKey(Headers.RETRY_PUSHBACK_MS);
  }

  private static boolean isTransient(Status status) {
    return switch (status.getCode()) {
      case UNAVAILABLE, DEADLINE_EXCEEDED, ABORTED, CANCELLED -> true;
      default -> status.getCause() instanceof IOException;
    };
  }

  private final class Call<Q, R> implements StreamObserver<R> {
    private final CompletableFuture<R> result = new CompletableFuture<>();
    private final long deadlineNs = System.nanoTime() + timeout.toNanos();
    private final MethodDescriptor<Q, R> method;
    private final Q request;
    private final Runnable onSettled;
    private Gateway gateway = gateways.current();
    private long attemptTimeoutNs;
    private int failures;
    private @Nullable PartialResultException bestPartial;

    Call(MethodDescriptor<Q, R> method, Q request, Runnable onSettled) {
      this.onSettled = onSettled;
      this.method = method;
      this.request = request;
      boolean history = HistoryServiceGrpc.SERVICE_NAME.equals(method.getServiceName());
      attemptTimeoutNs = history ? HISTORY_ATTEMPT_NS : GatewayChannels.SILENCE_NS;
    }

    void attempt() {
      if (gateways.isClosed()) {
        result.completeExceptionally(OutcryException.clientClosed());
        return;
      }
      gateway = gateways.current();
      long limitNs = Math.min(attemptTimeoutNs, deadlineNs - System.nanoTime());
      CallOptions options = CallOptions.DEFAULT.withDeadlineAfter(limitNs, TimeUnit.NANOSECONDS);
      ClientCalls.asyncUnaryCall(gateway.channel().newCall(method, options), request, this);
    }

    @Override
    public void onNext(R response) {
      if (failures == 0) {
        onSettled.run();
      }
      result.complete(response);
    }

    @Override
    public void onCompleted() {}

    @Override
    public void onError(Throwable error) {
      Status status = Status.fromThrowable(error);
      Metadata trailers = Status.trailersFromThrowable(error);
      String history = trailers == null ? null : trailers.get(Headers.HISTORY);
      if (gateways.isClosed()) {
        result.completeExceptionally(OutcryException.clientClosed());
      } else if (history != null) {
        awaitHistory(history, status);
      } else if (isPushback(trailers) && deadlineNs - System.nanoTime() > 2 * PUSHBACK_NS) {
        attemptAfter(PUSHBACK_NS);
      } else if (!isTransient(status)) {
        result.completeExceptionally(refusal(status));
      } else if (!result.isDone()) {
        notePartialResult(status, trailers);
        retry(status);
      }
    }

    /** The gateway itself is sound, so the call stays on it. Only recorders are worth a wait. */
    private void awaitHistory(String state, Status status) {
      if (state.equals(Headers.HISTORY_BEHIND)
          && deadlineNs - System.nanoTime() > 8 * PUSHBACK_NS) {
        attemptAfter(PUSHBACK_NS);
      } else {
        result.completeExceptionally(OutcryException.of(status));
      }
    }

    /** Keeps the partial result that covers most partitions, which need not be the last one. */
    private void notePartialResult(Status status, @Nullable Metadata trailers) {
      PartialResult partial = trailers == null ? null : trailers.get(Headers.PARTIAL_RESULT);
      if (partial != null
          && (bestPartial == null
              || partial.getUnansweredPartitionsCount()
                  <= bestPartial.result().getUnansweredPartitionsCount())) {
        bestPartial = new PartialResultException(OutcryException.describe(status), partial);
      }
    }

    /** If a retry is refused for its key or a limit, an earlier attempt may still have run. */
    private OutcryException refusal(Status status) {
      boolean ofCaller =
          status.getCode() == Status.Code.RESOURCE_EXHAUSTED
              || status.getCode() == Status.Code.UNAUTHENTICATED;
      boolean inDoubt =
          ofCaller && failures > 0 && method.equals(TradingServiceGrpc.getSubmitMethod());
      return OutcryException.of(
          inDoubt ? Status.UNKNOWN.withDescription(status.getDescription()) : status);
    }

    private void attemptAfter(long pauseNs) {
      CompletableFuture.delayedExecutor(pauseNs, TimeUnit.NANOSECONDS, Runnable::run)
          .execute(this::attempt);
    }

    private void retry(Status status) {
      gateways.failed(gateway, status);
      boolean slow = status.getCode() == Status.Code.DEADLINE_EXCEEDED;
      attemptTimeoutNs *= slow ? 2 : 1;
      long pauseNs = TimeUnit.MILLISECONDS.toNanos(gateways.backoffMs(++failures));
      if (deadlineNs - System.nanoTime() > pauseNs) {
        attemptAfter(pauseNs);
      } else if (bestPartial != null) {
        result.completeExceptionally(bestPartial);
      } else {
        String why = noAnswer() + (slow ? "" : ": " + OutcryException.describe(status));
        result.completeExceptionally(
            new OutcryException(Status.Code.DEADLINE_EXCEEDED, why, status.getCause()));
      }
    }
  }
}
