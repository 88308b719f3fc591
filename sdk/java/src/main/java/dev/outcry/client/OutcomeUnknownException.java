package dev.outcry.client;

import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * A request with no answer by its deadline. It may have taken effect, or may yet. Do not send it
 * again as a new request: {@link #resolve} finds out safely.
 */
public final class OutcomeUnknownException extends OutcryException {
  private static final long serialVersionUID = 1L;

  private final Request request;
  private final transient Supplier<CompletableFuture<Outcome>> resolver;

  OutcomeUnknownException(
      Request request, String why, Supplier<CompletableFuture<Outcome>> resolver) {
    super(Status.Code.DEADLINE_EXCEEDED, "the outcome is unknown: " + why);
    this.request = request;
    this.resolver = resolver;
  }

  /** Returns the request in doubt. */
  public Request request() {
    return request;
  }

  /**
   * Returns the request's outcome once the exchange answers, running the request if it had not run.
   * The future fails if the request's stream ends first, or if a unary call times out again.
   */
  public CompletableFuture<Outcome> resolve() {
    return resolver.get();
  }
}
