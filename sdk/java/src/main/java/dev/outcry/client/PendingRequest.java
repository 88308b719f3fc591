package dev.outcry.client;

import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import java.util.concurrent.CompletableFuture;

/**
 * The futures of one submitted request.
 *
 * @param answer the outcome, or "unknown" at the deadline
 * @param resolution the outcome, however late
 */
record PendingRequest(CompletableFuture<Outcome> answer, CompletableFuture<Outcome> resolution) {
  PendingRequest() {
    this(new CompletableFuture<>(), new CompletableFuture<>());
  }

  void settle(Outcome outcome) {
    resolution.complete(outcome);
    answer.complete(outcome);
  }

  void doubt(Request request, String why) {
    answer.completeExceptionally(new OutcomeUnknownException(request, why, resolution::copy));
  }
}
