package dev.outcry.client;

import dev.outcry.v1.Outcome;
import dev.outcry.v1.Request;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The fastest way to trade: requests are sent in batches, without waiting for earlier outcomes.
 * Each takes effect exactly once, and those of one symbol in the order sent, even if a gateway or
 * another node fails. Thread-safe.
 *
 * <p>The window, set in {@link StreamSettings}, limits how many requests may be unanswered. A
 * request's deadline is the client's timeout, counted from when the stream accepts it.
 */
public final class OrderStream implements AutoCloseable {
  private final StreamDriver driver;
  private final Runnable onNewSymbol;
  private final int windowSize;

  private OrderStream(StreamDriver driver, int windowSize) {
    this.driver = driver;
    this.onNewSymbol = driver::checkSoon;
    this.windowSize = windowSize;
  }

  static OrderStream open(
      UnaryCalls calls,
      InstrumentCache instruments,
      StreamSettings settings,
      OrderListener listener) {
    StreamDriver driver = new StreamDriver(calls, instruments, settings, listener);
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
   * window is full. A call from the listener never blocks, and may fill the window to twice its
   * size.
   *
   * @throws OutcryException if the request was not taken: the stream has ended, or the window
   *     stayed full for a whole timeout
   */
  public void send(Request request) {
    add(request, null);
  }

  /**
   * As {@link #send}, and also returns the outcome. A rejection completes the future normally. Past
   * the deadline the future fails with an {@link OutcomeUnknownException}. It completes on the
   * listener's thread.
   */
  public CompletableFuture<Outcome> submit(Request request) {
    PendingRequest pending = new PendingRequest();
    add(request, pending);
    return pending.answer();
  }

  private void add(Request request, @Nullable PendingRequest pending) {
    if (!driver.events.isCurrent()) {
      driver.window.add(request, pending, windowSize, onNewSymbol);
    } else if (unanswered() < 2 * windowSize) {
      driver.window.add(request, pending, Integer.MAX_VALUE, onNewSymbol);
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
    driver.window.drain();
  }

  /** Returns how many requests have no outcome yet. */
  public int unanswered() {
    return driver.window.unanswered();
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
        driver.window.awaitDeadlines();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    driver.window.end(closed);
    driver.events.execute(() -> driver.finish(closed));
    if (mayWait) {
      driver.finished.join();
    }
  }
}
