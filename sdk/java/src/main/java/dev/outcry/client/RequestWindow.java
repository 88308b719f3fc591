package dev.outcry.client;

import com.google.protobuf.ByteString;
import dev.outcry.client.PendingCallbacks.PendingRequest;
import dev.outcry.client.session.OrderSession;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersResponse;
import io.grpc.ClientCall;
import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes an {@link OrderSession} thread-safe, and limits its unanswered requests.
 *
 * <p>One lock guards the session and every field here. Senders add requests, the writer thread
 * sends them, and the event thread applies responses. The user's listener is never called, and no
 * message is sent, while the lock is held, so a listener can send requests without deadlock.
 *
 * <p>A request counts against the window from {@link #add} until the listener has had its outcome.
 * This bounds memory, and lets {@link #drain} promise that every outcome has been delivered.
 */
final class RequestWindow {
  /** A batch of this many requests is sent without waiting for more. */
  private static final int FULL_BATCH = 2048;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition writable = lock.newCondition();
  private final Condition settled = lock.newCondition();
  private final OrderSession<PendingRequest> session;
  private final long timeoutNs;
  private final SendRateTracker sendRate;
  private final Supplier<String> noAnswer;
  private @Nullable ClientCall<ByteString, StreamOrdersResponse> call;
  private @Nullable OutcryException ended;
  private int unanswered;
  private int batched;
  private boolean holding;
  private boolean congested;
  private long lastDeadlineNs;

  RequestWindow(
      StreamSettings settings, PendingCallbacks sink, Duration timeout, Supplier<String> noAnswer) {
    session = new OrderSession<>(settings.toOptions(), sink);
    sendRate = new SendRateTracker(settings.maxHold().toNanos(), System.nanoTime());
    timeoutNs = timeout.toNanos();
    this.noAnswer = noAnswer;
  }

  /** Queues a request once fewer than {@code window} are unanswered. Tells if its symbol is new. */
  boolean add(Request request, @Nullable PendingRequest pending, int window) {
    lock.lock();
    try {
      if (unanswered >= window && !awaitAtMost(window - 1)) {
        throw new OutcryException(
            Status.Code.DEADLINE_EXCEEDED, "the request was not sent: " + noAnswer.get());
      }
      if (ended != null) {
        throw ended;
      }
      unanswered++;
      batched++;
      lastDeadlineNs = System.nanoTime() + timeoutNs;
      boolean isNewSymbol = session.add(request, pending, lastDeadlineNs);
      wakeWriter();
      return isNewSymbol;
    } finally {
      lock.unlock();
    }
  }

  /** Waits until no request is unanswered. */
  void drain() {
    update(
        unused -> {
          if (!awaitAtMost(0)) {
            throw new OutcryException(
                Status.Code.DEADLINE_EXCEEDED,
                "the outcome of %d request(s) is unknown: %s"
                    .formatted(unanswered, noAnswer.get()));
          }
        });
  }

  /** Returns false if a whole timeout passes with no outcome. */
  private boolean awaitAtMost(int count) {
    try {
      while (unanswered > count) {
        if (ended != null) {
          throw ended;
        }
        int before = unanswered;
        if (settled.awaitNanos(timeoutNs) <= 0 && unanswered == before) {
          return false;
        }
      }
      return true;
    } catch (InterruptedException e) {
      throw OutcryException.interrupted(e);
    }
  }

  /** Waits until every request is answered or overdue. */
  void awaitDeadlines() throws InterruptedException {
    lock.lock();
    try {
      long leftNs = lastDeadlineNs - System.nanoTime();
      while (unanswered > 0 && ended == null && leftNs > 0) {
        leftNs = settled.awaitNanos(leftNs);
      }
    } finally {
      lock.unlock();
    }
  }

  int unanswered() {
    return get(unused -> unanswered);
  }

  /** Frees the places of requests whose outcomes the listener has seen. */
  void release(int count) {
    update(
        unused -> {
          unanswered -= count;
          settled.signalAll();
        });
  }

  void writeTo(@Nullable ClientCall<ByteString, StreamOrdersResponse> next) {
    update(unused -> call = next);
    onReady();
  }

  /** The call may have room again. */
  void onReady() {
    update(unused -> congested = false);
  }

  /** Refuses all further requests, and stops the writer. The first reason stands. */
  void end(OutcryException reason) {
    update(
        unused -> {
          ended = ended == null ? reason : ended;
          settled.signalAll();
        });
  }

  void update(Consumer<OrderSession<PendingRequest>> step) {
    get(
        session -> {
          step.accept(session);
          return true;
        });
  }

  /** Runs a function on the session under the lock, and wakes the writer if it has work. */
  <R> R get(Function<OrderSession<PendingRequest>, R> step) {
    lock.lock();
    try {
      return step.apply(session);
    } finally {
      wakeWriter();
      lock.unlock();
    }
  }

  private void wakeWriter() {
    if (ended != null || (session.hasUnsent() && !congested && (!holding || isDue()))) {
      writable.signal();
    }
  }

  private boolean isDue() {
    return batched >= Math.min(unanswered, FULL_BATCH);
  }

  /** The writer's loop. Requests added while one message is being sent go into the next. */
  void write() {
    while (true) {
      ClientCall<ByteString, StreamOrdersResponse> target;
      ByteString message;
      lock.lock();
      try {
        awaitBatch();
        if (ended != null) {
          return;
        }
        target = call;
        message = session.nextMessage();
        batched = session.hasUnsent() ? batched : 0;
        sendRate.sent(System.nanoTime());
      } finally {
        lock.unlock();
      }
      if (target != null && message != null) {
        target.sendMessage(message);
      }
    }
  }

  /** Waits for unsent requests. A busy stream also waits briefly for earlier answers. */
  private void awaitBatch() {
    while (ended == null) {
      congested = call == null || !call.isReady();
      if (congested || !session.hasUnsent()) {
        writable.awaitUninterruptibly();
        continue;
      }
      long holdNs = isDue() ? 0 : sendRate.holdNs(System.nanoTime());
      if (holdNs == 0) {
        return;
      }
      holding = true;
      try {
        writable.awaitNanos(holdNs);
      } catch (InterruptedException e) {
        throw OutcryException.interrupted(e);
      } finally {
        holding = false;
      }
    }
  }
}
