package dev.outcry.client;

import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The fast way to trade: requests go out in batches, without waiting for one another. Each takes
 * effect exactly once, and those of one symbol in the order sent, whichever gateway or node fails
 * on the way. Thread-safe.
 *
 * <p>A request's deadline is the client's timeout, counted from when the stream takes it.
 */
public final class OrderStream implements AutoCloseable {
  private final StreamDriver driver;
  private final Runnable onNewSymbol;
  private final int window;

  private OrderStream(StreamDriver driver, int window) {
    this.driver = driver;
    this.onNewSymbol = driver::checkSoon;
    this.window = window;
  }

  static OrderStream open(
      UnaryCalls calls,
      InstrumentCache directory,
      StreamSettings settings,
      OrderListener listener) {
    StreamDriver driver = new StreamDriver(calls, directory, settings, listener);
    OrderStream stream = new OrderStream(driver, settings.window());
    driver.start();
    try {
      calls.awaitStart(driver.opened, driver::noAnswer);
      return stream;
    } catch (OutcryException e) {
      stream.close();
      throw e;
    }
  }

  /**
   * Sends a request, whose outcome goes to the listener with the request's tag. Blocks while the
   * window is full. The listener itself never blocks here, and may use a second window's worth.
   *
   * @throws OutcryException if the request was not taken: the stream has ended, or the window
   *     stayed full for a whole timeout
   */
  public void send(Request request) {
    add(request, null);
  }

  /**
   * As {@link #send}, and also returns the outcome. A rejection is an outcome. Past the deadline
   * the future fails with an {@link OutcomeUnknownException}. It completes on the listener's
   * thread.
   */
  public CompletableFuture<Outcome> submit(Request request) {
    PendingRequest ticket = new PendingRequest();
    add(request, ticket);
    return ticket.answer();
  }

  private void add(Request request, @Nullable PendingRequest ticket) {
    if (!driver.events.isCurrent()) {
      driver.outbox.add(request, ticket, window, onNewSymbol);
    } else if (unanswered() < 2 * window) {
      driver.outbox.add(request, ticket, Integer.MAX_VALUE, onNewSymbol);
    } else {
      throw new OutcryException(
          Status.Code.RESOURCE_EXHAUSTED, "the request was not sent: the window is full");
    }
  }

  /**
   * Waits until the listener has had the outcome of every request.
   *
   * @throws OutcryException if the stream has ended, or a whole timeout passes with no outcome;
   *     after a timeout the stream keeps trying, and this may be called again
   */
  public void flush() {
    if (driver.events.isCurrent()) {
      throw new IllegalStateException("a listener cannot wait for its own stream");
    }
    driver.outbox.drain();
  }

  /** Returns how many requests have no outcome yet. */
  public int unanswered() {
    return driver.outbox.unanswered();
  }

  boolean isFinished() {
    return driver.finished.isDone();
  }

  /**
   * Waits until each request has its outcome or has passed its deadline, then ends the stream.
   * Called from the listener, it does not wait.
   */
  @Override
  public void close() {
    OutcryException closed = new OutcryException(Status.Code.CANCELLED, "the stream is closed");
    boolean mayWait = !driver.events.isCurrent();
    try {
      if (mayWait) {
        driver.outbox.awaitDeadlines();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    driver.outbox.end(closed);
    driver.events.execute(() -> driver.finish(closed));
    if (mayWait) {
      driver.finished.join();
    }
  }
}
