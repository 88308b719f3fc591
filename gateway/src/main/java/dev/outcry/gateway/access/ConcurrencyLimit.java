package dev.outcry.gateway.access;

import io.grpc.Context;
import io.grpc.Status;
import java.util.concurrent.Semaphore;

/** A bound on how many calls of some kind are open at once. Thread-safe. */
final class ConcurrencyLimit {
  private final Semaphore permits;
  private final Status full;

  /** Takes the refusal's text, with {@code %s} for the size. */
  ConcurrencyLimit(int size, String refusal) {
    permits = new Semaphore(size);
    full = Status.RESOURCE_EXHAUSTED.withDescription(refusal.formatted(size));
  }

  /** Holds a permit until the current call ends. Returns OK, or the refusal. */
  Status enter() {
    if (!permits.tryAcquire()) {
      return full;
    }
    // A call's context is cancelled however the call ends.
    Context.current().addListener(ended -> permits.release(), Runnable::run);
    return Status.OK;
  }
}
