package dev.outcry.gateway.access;

import io.grpc.Context;
import io.grpc.Status;
import java.util.concurrent.Semaphore;

/** A bound on how many calls of some kind are open at once. Thread-safe. */
final class ConcurrencyLimit {
  private final Semaphore places;
  private final Status full;

  /** Takes the refusal's text, with {@code %s} for the size. */
  ConcurrencyLimit(int size, String refusal) {
    places = new Semaphore(size);
    full = Status.RESOURCE_EXHAUSTED.withDescription(refusal.formatted(size));
  }

  /** Holds a place until the current call ends, or returns why not. */
  Status enter() {
    if (!places.tryAcquire()) {
      return full;
    }
    // A call's context is cancelled however the call ends.
    Context.current().addListener(ended -> places.release(), Runnable::run);
    return Status.OK;
  }
}
