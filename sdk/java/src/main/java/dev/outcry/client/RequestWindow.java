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
 *
 * <p>Requests for a stalled partition can fill the window, and must not keep out cancels for other
 * partitions. So while a symbol is stalled, the others share a reserve beyond the window. Each gets
 * only a part of it, since it may turn out to be on the same partition.
 */
final class RequestWindow {
  /** A batch of this many requests is sent without waiting for more. */
  private static final int FULL_BATCH = 2048;

  private static final int LEAST_RESERVE = 1024;
  private static final int RESERVE_PARTS = 16;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition writable = lock.newCondition();
  private final Condition settled = lock.newCondition();
  private final OrderSession<PendingRequest> session;
  private final int size;
  private final long timeoutNs;
  private final SendRateTracker sendRate;
  private final Supplier<String> noAnswer;
  private @Nullable ClientCall<ByteString, StreamOrdersResponse> call;
  private @Nullable OutcryException ended;
  private int unanswered;
  private long released;
  private int batched;
  private boolean holding;
  private boolean congested;
  private long lastDeadlineNs;

  RequestWindow(
      StreamSettings settings, PendingCallbacks sink, Duration timeout, Supplier<String> noAnswer) {
    session = new OrderSession<>(settings.toOptions(), sink);
    sendRate = new SendRateTracker(settings.maxHold().toNanos(), System.nanoTime());
    size = settings.window();
    timeoutNs = timeout.toNanos();
    this.noAnswer = noAnswer;
  }

  /**
   * Queues a request once there is room, and tells if its symbol is new. The listener cannot wait,
   * so it has a window of twice the size.
   */
  boolean add(Request request, @Nullable PendingRequest pending, boolean fromListener) {
    lock.lock();
    try {
      if (fromListener && !hasRoom(request, 2 * size)) {
        throw new OutcryException(
            Status.Code.RESOURCE_EXHAUSTED, "the request was not sent: the window is full");
      }
      if (!fromListener && !awaitRoom(request)) {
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

  private boolean hasRoom(Request request, int window) {
    return unanswered < window
        || (call != null
            && session.hasStalledSymbol()
            && unanswered < window + Math.max(size, LEAST_RESERVE)
            && session.isFlowing(request.getSymbol(), Math.max(1, size / RESERVE_PARTS)));
  }

  /** Returns false if the window stays full for a whole timeout. */
  private boolean awaitRoom(Request request) {
    for (long leftNs = timeoutNs; !hasRoom(request, size); leftNs = awaitChange(leftNs)) {
      if (leftNs <= 0) {
        return false;
      }
    }
    return true;
  }

  /** Waits until no request is unanswered. */
  void drain() {
    update(
        unused -> {
          if (!awaitEmpty()) {
            throw new OutcryException(
                Status.Code.DEADLINE_EXCEEDED,
                "the outcome of %d request(s) is unknown: %s"
                    .formatted(unanswered, noAnswer.get()));
          }
        });
  }

  /** Returns false if a whole timeout passes with no outcome. */
  private boolean awaitEmpty() {
    for (long leftNs = timeoutNs; unanswered > 0; ) {
      long before = released;
      leftNs = awaitChange(leftNs);
      if (released != before) {
        leftNs = timeoutNs;
      } else if (leftNs <= 0) {
        return false;
      }
    }
    return true;
  }

  /** Waits this long at most, and returns the time that is left. */
  @SuppressWarnings("WaitNotInLoop") // Both callers loop.
  private long awaitChange(long leftNs) {
    if (ended != null) {
      throw ended;
    }
    try {
      return settled.awaitNanos(leftNs);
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
          released += count;
          settled.signalAll();
        });
  }

  void tick(long nowNs) {
    update(
        unused -> {
          session.tick(nowNs);
          if (session.hasStalledSymbol()) {
            settled.signalAll();
          }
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
