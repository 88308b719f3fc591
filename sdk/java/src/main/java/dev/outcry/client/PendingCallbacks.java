package dev.outcry.client;

import dev.outcry.client.session.OrderSession;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects a session's callbacks under the lock, to run the user's code outside the lock. */
final class PendingCallbacks implements OrderSession.Sink<PendingCallbacks.PendingRequest> {
  /**
   * The futures of one submitted request.
   *
   * @param answer completes with the outcome, or fails at the deadline
   * @param resolution completes with the outcome, even after the deadline
   */
  record PendingRequest(CompletableFuture<Outcome> answer, CompletableFuture<Outcome> resolution) {}

  private record Overdue(Request request, @Nullable PendingRequest pending) {}

  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<@Nullable PendingRequest> answered = new ArrayList<>();
  private final List<Overdue> overdue = new ArrayList<>();

  @Override
  public void onOutcome(Outcome outcome, @Nullable PendingRequest pending) {
    outcomes.add(outcome);
    answered.add(pending);
  }

  @Override
  public void onOverdue(Request request, @Nullable PendingRequest pending) {
    overdue.add(new Overdue(request, pending));
  }

  /** Returns how many outcomes it delivered. Futures complete even if the listener throws. */
  int deliver(OrderListener listener, Supplier<String> why) {
    int count = outcomes.size();
    try {
      outcomes.forEach(listener::onOutcome);
      overdue.forEach(late -> listener.onUnknown(late.request));
    } finally {
      completeFutures(why);
    }
    return count;
  }

  private void completeFutures(Supplier<String> why) {
    for (int i = 0; i < outcomes.size(); i++) {
      PendingRequest pending = answered.get(i);
      if (pending != null) {
        pending.resolution.complete(outcomes.get(i));
        pending.answer.complete(outcomes.get(i));
      }
    }
    for (Overdue late : overdue) {
      if (late.pending != null) {
        late.pending.answer.completeExceptionally(
            new OutcomeUnknownException(late.request, why.get(), late.pending.resolution::copy));
      }
    }
    outcomes.clear();
    answered.clear();
    overdue.clear();
  }
}
