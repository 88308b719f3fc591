package dev.outcry.client;

import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitRequest;
import dev.outcry.v1.SubmitResponse;
import dev.outcry.v1.TradingServiceGrpc;
import io.grpc.Status;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Submits single requests, each under an idempotency key.
 *
 * <p>{@link UnaryCalls} retries a call whose answer was lost, so a request may reach the exchange
 * more than once. Every attempt carries the same key, and the exchange answers a repeat with the
 * first result, so the request runs once. A generated key is released through {@link SpentKeys}
 * only if no attempt failed: a failed attempt may still be in flight, and would run again.
 */
final class IdempotentSubmitter {
  /** After one of these errors, the request may or may not have run. */
  private static final Set<Status.Code> IN_DOUBT =
      EnumSet.of(
          Status.Code.DEADLINE_EXCEEDED,
          Status.Code.CANCELLED,
          Status.Code.INTERNAL,
          Status.Code.UNKNOWN);

  private final UnaryCalls calls;
  private final SpentKeys spentKeys = new SpentKeys();

  IdempotentSubmitter(UnaryCalls calls) {
    this.calls = calls;
  }

  CompletableFuture<SubmitResponse> submit(Request request) {
    String key = UnaryCalls.newKey();
    return submit(request, key, () -> spentKeys.add(request, key));
  }

  CompletableFuture<SubmitResponse> submit(Request request, String key) {
    UnaryCalls.requireKey(key);
    return submit(request, key, () -> {});
  }

  private CompletableFuture<SubmitResponse> submit(Request request, String key, Runnable onSpent) {
    SubmitRequest keyed =
        SubmitRequest.newBuilder()
            .setRequest(request)
            .setIdempotencyKey(key)
            .addAllSpentKeys(spentKeys.takeFor(request))
            .build();
    return calls
        .start(TradingServiceGrpc.getSubmitMethod(), keyed, onSpent)
        .exceptionallyCompose(
            error ->
                CompletableFuture.failedFuture(
                    error instanceof OutcryException failure && IN_DOUBT.contains(failure.code())
                        ? unknown(request, key, failure)
                        : error));
  }

  /** Returns the response, or throws if it is a rejection. */
  static SubmitResponse accepted(Request request, SubmitResponse response) {
    if (response.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED) {
      String lack =
          response.hasShortfall() ? ": " + MoneyMessages.needs(response.getShortfall()) : "";
      throw new RejectedException(
          response.getRejectReason(), request.getSymbol() + lack, response.getShortfall());
    }
    return response;
  }

  private OutcomeUnknownException unknown(Request request, String key, OutcryException failure) {
    return new OutcomeUnknownException(
        request,
        failure.getMessage() + "; to find out, repeat the request with idempotency key " + key,
        () -> submit(request, key).thenApply(response -> outcome(request, response)));
  }

  private static Outcome outcome(Request request, SubmitResponse response) {
    Outcome.Builder outcome = Outcome.newBuilder();
    if (response.hasShortfall()) {
      outcome.setShortfall(response.getShortfall());
    }
    return outcome
        .setSymbol(request.getSymbol())
        .setTag(request.getTag())
        .setRejectReasonValue(response.getRejectReasonValue())
        .setCancelled(response.getCancelled())
        .build();
  }

  /** Keys that are no longer needed. Later requests carry them, so the exchange can drop them. */
  static final class SpentKeys {
    /** Keys beyond this many are left to expire at the exchange. */
    private static final int MAX_KEYS = 1024;

    private static final int KEYS_PER_REQUEST = 4;

    private record Spent(String symbol, String account, String key) {}

    private final Deque<Spent> newestFirst = new ArrayDeque<>();

    synchronized void add(Request request, String key) {
      newestFirst.push(new Spent(request.getSymbol(), request.getAccount(), key));
      if (newestFirst.size() > MAX_KEYS) {
        newestFirst.removeLast();
      }
    }

    /** Takes some of those with the request's symbol and account. */
    synchronized List<String> takeFor(Request request) {
      List<String> keys = new ArrayList<>();
      for (Iterator<Spent> all = newestFirst.iterator();
          all.hasNext() && keys.size() < KEYS_PER_REQUEST; ) {
        Spent spent = all.next();
        if (spent.symbol.equals(request.getSymbol())
            && spent.account.equals(request.getAccount())) {
          keys.add(spent.key);
          all.remove();
        }
      }
      return keys;
    }
  }
}
