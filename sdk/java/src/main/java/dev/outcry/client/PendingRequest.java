package dev.outcry.client;

import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import java.util.concurrent.CompletableFuture;

/**
 * The futures of one submitted request.
 *
 * @param answer completes with the outcome, or fails at the deadline
 * @param resolution completes with the outcome, even after the deadline
 */
record PendingRequest(CompletableFuture<Outcome> answer, CompletableFuture<Outcome> resolution) {
  PendingRequest() {
    this(new CompletableFuture<>(), new CompletableFuture<>());
  }

  void settle(Outcome outcome) {
    resolution.complete(outcome);
    answer.complete(outcome);
  }

  void timeOut(Request request, String why) {
    answer.completeExceptionally(new OutcomeUnknownException(request, why, resolution::copy));
  }
}
