package dev.outcry.client;

import dev.outcry.client.session.OrderSession;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds what a session decides under the lock, so that the user's code runs outside it. */
final class PendingCallbacks implements OrderSession.Sink<PendingRequest> {
  private record Doubt(Request request, @Nullable PendingRequest ticket) {}

  private final List<Outcome> outcomes = new ArrayList<>();
  private final List<@Nullable PendingRequest> tickets = new ArrayList<>();
  private final List<Doubt> doubts = new ArrayList<>();

  @Override
  public void onOutcome(Outcome outcome, @Nullable PendingRequest ticket) {
    outcomes.add(outcome);
    tickets.add(ticket);
  }

  @Override
  public void onOverdue(Request request, @Nullable PendingRequest ticket) {
    doubts.add(new Doubt(request, ticket));
  }

  /** Returns how many outcomes it delivered. Futures complete even if the listener throws. */
  int deliver(OrderListener listener, Supplier<String> why) {
    int count = outcomes.size();
    try {
      outcomes.forEach(listener::onOutcome);
      doubts.forEach(doubt -> listener.onUnknown(doubt.request));
    } finally {
      completeFutures(why);
    }
    return count;
  }

  private void completeFutures(Supplier<String> why) {
    for (int i = 0; i < outcomes.size(); i++) {
      PendingRequest ticket = tickets.get(i);
      if (ticket != null) {
        ticket.settle(outcomes.get(i));
      }
    }
    for (Doubt doubt : doubts) {
      if (doubt.ticket != null) {
        doubt.ticket.doubt(doubt.request, why.get());
      }
    }
    outcomes.clear();
    tickets.clear();
    doubts.clear();
  }
}
