package dev.outcry.client;

import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.v1.TradingServiceGrpc;
import io.grpc.Status;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Single requests, made safe to retry by their idempotency keys. */
final class IdempotentSubmitter {
  /** After these, nobody can say whether the request ran. */
  private static final Set<Status.Code> IN_DOUBT =
      EnumSet.of(
          Status.Code.DEADLINE_EXCEEDED,
          Status.Code.CANCELLED,
          Status.Code.INTERNAL,
          Status.Code.UNKNOWN);

  private IdempotentSubmitter() {}

  static CompletableFuture<SubmitResponse> start(UnaryCalls calls, Request request) {
    String key = UnaryCalls.newKey();
    return start(calls, request, key, () -> calls.spentKeys().add(request, key));
  }

  static CompletableFuture<SubmitResponse> start(UnaryCalls calls, Request request, String key) {
    UnaryCalls.requireKey(key);
    return start(calls, request, key, () -> {});
  }

  private static CompletableFuture<SubmitResponse> start(
      UnaryCalls calls, Request request, String key, Runnable settled) {
    SubmitRequest keyed =
        SubmitRequest.newBuilder()
            .setRequest(request)
            .setIdempotencyKey(key)
            .addAllSpentKeys(calls.spentKeys().takeFor(request))
            .build();
    return calls
        .start(TradingServiceGrpc.getSubmitMethod(), keyed, settled)
        .exceptionallyCompose(
            error ->
                CompletableFuture.failedFuture(
                    error instanceof OutcryException failure && IN_DOUBT.contains(failure.code())
                        ? unknown(calls, request, key, failure)
                        : error));
  }

  /** Returns the response, or throws if it is a rejection. */
  static SubmitResponse accepted(Request request, SubmitResponse response) {
    if (response.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      throw new RejectedException(response.getRejectReason(), request.getSymbol());
    }
    return response;
  }

  private static OutcomeUnknownException unknown(
      UnaryCalls calls, Request request, String key, OutcryException failure) {
    return new OutcomeUnknownException(
        request,
        failure.getMessage() + "; to find out, repeat the request with idempotency key " + key,
        () -> start(calls, request, key).thenApply(response -> outcome(request, response)));
  }

  private static Outcome outcome(Request request, SubmitResponse response) {
    return Outcome.newBuilder()
        .setSymbol(request.getSymbol())
        .setTag(request.getTag())
        .setRejectReasonValue(response.getRejectReasonValue())
        .setCancelled(response.getCancelled())
        .build();
  }
}
