package dev.outcry.client;

import com.google.protobuf.ByteString;
import dev.outcry.client.session.OrderSession;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersResponse;
import io.grpc.ClientCall;
import io.grpc.Status;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shares a session among senders, the event thread and the writer, and keeps its window. */
final class RequestWindow {
  /** So many requests make a message that is worth sending at once. */
  private static final int FULL_ENOUGH = 2048;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition writable = lock.newCondition();
  private final Condition settled = lock.newCondition();
  private final OrderSession<PendingRequest> session;
  private final long timeoutNs;
  private final SendRateTracker pace;
  private final Supplier<String> noAnswer;
  private @Nullable ClientCall<ByteString, StreamOrdersResponse> call;
  private @Nullable OutcryException ended;
  private int unanswered;
  private int gathered;
  private boolean holding;
  private boolean congested;
  private long lastDeadlineNs;

  RequestWindow(
      OrderSession<PendingRequest> session,
      long timeoutNs,
      SendRateTracker pace,
      Supplier<String> noAnswer) {
    this.pace = pace;
    this.session = session;
    this.timeoutNs = timeoutNs;
    this.noAnswer = noAnswer;
  }

  /** Queues a request once fewer than {@code window} are unanswered. */
  void add(Request request, @Nullable PendingRequest ticket, int window, Runnable onNewSymbol) {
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
      gathered++;
      lastDeadlineNs = System.nanoTime() + timeoutNs;
      if (session.add(request, ticket, lastDeadlineNs)) {
        onNewSymbol.run();
      }
      wakeWriter();
    } finally {
      lock.unlock();
    }
  }

  /** Waits until no request is unanswered. */
  void drain() {
    lock.lock();
    try {
      if (!awaitAtMost(0)) {
        throw new OutcryException(
            Status.Code.DEADLINE_EXCEEDED,
            "the outcome of %d request(s) is unknown: %s".formatted(unanswered, noAnswer.get()));
      }
    } finally {
      lock.unlock();
    }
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

  /** Runs a step of the session, and wakes the writer if that gave it work. */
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
    return gathered >= Math.min(unanswered, FULL_ENOUGH);
  }

  /** The writer's loop: what arrives while one message is being sent makes up the next. */
  void write() {
    while (true) {
      ClientCall<ByteString, StreamOrdersResponse> target;
      ByteString message;
      lock.lock();
      try {
        awaitTurn();
        if (ended != null) {
          return;
        }
        target = call;
        message = session.nextMessage();
        gathered = session.hasUnsent() ? gathered : 0;
        pace.sent(System.nanoTime());
      } finally {
        lock.unlock();
      }
      if (target != null && message != null) {
        target.sendMessage(message);
      }
    }
  }

  /** Waits until there is something to send, and on a busy stream for the answers before it. */
  private void awaitTurn() {
    while (ended == null) {
      congested = call == null || !call.isReady();
      if (congested || !session.hasUnsent()) {
        writable.awaitUninterruptibly();
        continue;
      }
      long holdNs = isDue() ? 0 : pace.holdNs(System.nanoTime());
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
