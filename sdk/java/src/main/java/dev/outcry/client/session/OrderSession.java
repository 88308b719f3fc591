package dev.outcry.client.session;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.wire.FieldWriter;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The client's half of a resumable order stream. Whoever drives it supplies the network and the
 * time, and bounds the unanswered requests. Not thread-safe.
 *
 * <p>A symbol's first request waits until {@link #checked} says that the exchange knows the symbol.
 * A number once sent may run at any later time, so only before then is it safe to reject a request
 * here.
 *
 * @param <T> what a caller may attach to a request, to get back with its outcome
 */
public final class OrderSession<T> {
  /** Takes what the session decides. It must not call back into the session. */
  public interface Sink<T> {
    /** Gives a request's one outcome. Those of one symbol come in order. */
    void onOutcome(Outcome outcome, @Nullable T ticket);

    /** Says, once, that a request has passed its deadline. Its outcome may still follow. */
    void onOverdue(Request request, @Nullable T ticket);
  }

  private static final int MAX_MESSAGE_REQUESTS = 4096;
  private static final int FULL_MESSAGE_BYTES = 1_000_000 - EncodedRequests.MAX_BYTES;

  private final FieldWriter message = new FieldWriter();
  private final ResumePoint resumePoint;
  private final Sink<T> sink;
  private final Map<String, UnansweredRequests<T>> lanes = new LinkedHashMap<>();
  private final Queue<UnansweredRequests<T>> unchecked = new ArrayDeque<>();
  private final Queue<UnansweredRequests<T>> sendable = new ArrayDeque<>();
  private final Set<UnansweredRequests<T>> held = new LinkedHashSet<>();
  private boolean established;

  /** Starts a session that follows the accounts in the options, from their cursors if any. */
  public OrderSession(StreamOptions options, Sink<T> sink) {
    this.resumePoint = new ResumePoint(options);
    this.sink = sink;
  }

  /**
   * Queues a request. Within a symbol, deadlines must not go down.
   *
   * @return whether {@link #nextCheck} has gained a symbol
   */
  public boolean add(Request request, @Nullable T ticket, long deadlineNs) {
    UnansweredRequests<T> lane =
        lanes.computeIfAbsent(request.getSymbol(), UnansweredRequests::new);
    lane.add(request, ticket, deadlineNs);
    boolean needsCheck = !lane.listed && !lane.queued;
    enqueue(lane);
    return needsCheck;
  }

  /** Returns a symbol to look up and report to {@link #checked}, or null if none waits. */
  public @Nullable String nextCheck() {
    UnansweredRequests<T> lane = unchecked.poll();
    if (lane == null) {
      return null;
    }
    lane.checked = lane.end;
    return lane.symbol;
  }

  /**
   * Takes the answer to {@link #nextCheck}. A "no" rejects only the requests added before the
   * look-up began, since the caller may have listed the symbol before adding the others.
   */
  public void checked(String symbol, boolean listed) {
    UnansweredRequests<T> lane = Objects.requireNonNull(lanes.get(symbol));
    if (listed) {
      lane.listed = true;
      lane.queued = false;
      enqueue(lane);
      return;
    }
    while (lane.first < lane.checked) {
      Outcome.Builder outcome =
          Outcome.newBuilder()
              .setSymbol(symbol)
              .setTag(lane.request(lane.first).getTag())
              .setRejectReason(RejectReason.REJECT_REASON_UNKNOWN_SYMBOL);
      sink.onOutcome(outcome.build(), lane.removeFirst());
    }
    lanes.remove(symbol);
    if (lane.first < lane.end) {
      UnansweredRequests<T> rest = lane.renumbered();
      lanes.put(symbol, rest);
      enqueue(rest);
    }
  }

  /**
   * Gives up the last connection, and returns the first message of the next. No response of an
   * earlier connection may be received after this.
   */
  public StreamOrdersRequest connect() {
    established = false;
    lanes.values().forEach(lane -> rewind(lane, lane.first));
    return StreamOrdersRequest.newBuilder().setOptions(resumePoint.options()).build();
  }

  /** Tells whether {@link #nextMessage} may have something. */
  public boolean hasUnsent() {
    return established && !sendable.isEmpty();
  }

  /** Returns all that waits and fits in one message, or null. Symbols take turns. */
  public @Nullable ByteString nextMessage() {
    message.clear();
    int count = 0;
    while (hasUnsent() && hasRoom(count, message.size())) {
      UnansweredRequests<T> lane = sendable.remove();
      lane.queued = false;
      if (held.contains(lane)) {
        continue;
      }
      long to = lane.unsent;
      while (to < lane.end && hasRoom(count, message.size() + lane.unsentBytes(to))) {
        resumePoint.follow(lane.account(to++));
        count++;
      }
      lane.send(to, message);
      enqueue(lane);
    }
    return count == 0 ? null : UnsafeByteOperations.unsafeWrap(message.toByteArray());
  }

  private static boolean hasRoom(int requests, long bytes) {
    return requests < MAX_MESSAGE_REQUESTS && bytes <= FULL_MESSAGE_BYTES;
  }

  /**
   * Takes a response of the current connection. Its reports are all new, and the caller hands them
   * on before the outcomes that reach the sink.
   *
   * @throws IllegalStateException if the gateway skipped an outcome
   */
  public void receive(StreamOrdersResponse response) {
    established = true;
    for (Outcome outcome : response.getOutcomesList()) {
      UnansweredRequests<T> lane = lanes.get(outcome.getSymbol());
      if (lane == null || outcome.getNumber() > Math.min(lane.first, lane.end - 1)) {
        throw new IllegalStateException(
            "the gateway answered request %d in %s out of turn"
                .formatted(outcome.getNumber(), outcome.getSymbol()));
      }
      if (outcome.getNumber() == lane.first) {
        if (outcome.getRejectReason() == RejectReason.REJECT_REASON_NOT_PERMITTED
            && !lane.request(lane.first).hasSetPhase()) {
          resumePoint.unfollow(lane.account(lane.first));
        }
        sink.onOutcome(outcome, lane.removeFirst());
      }
    }
    for (Resend resend : response.getResendsList()) {
      UnansweredRequests<T> lane = lanes.get(resend.getSymbol());
      if (lane != null) {
        rewind(lane, resend.getFromNumber());
        if (resend.getUnknownSymbol()) {
          held.add(lane);
        }
      }
    }
    resumePoint.advance(response);
  }

  /**
   * Reports the requests that are now overdue, and tries again the symbols that the gateway had not
   * yet heard of. Call it a few times a second.
   */
  public void tick(long nowNs) {
    held.forEach(this::enqueue);
    held.clear();
    for (UnansweredRequests<T> lane : lanes.values()) {
      while (lane.timely < lane.end && nowNs - lane.deadlineNs(lane.timely) >= 0) {
        sink.onOverdue(lane.request(lane.timely), lane.ticket(lane.timely++));
      }
      lane.shrink();
    }
  }

  /** Ends the session, and hands over the ticket of each request left without an outcome. */
  public void abandon(Consumer<@Nullable T> unanswered) {
    for (UnansweredRequests<T> lane : lanes.values()) {
      while (lane.first < lane.end) {
        Request request = lane.request(lane.first);
        if (lane.timely == lane.first) {
          sink.onOverdue(request, lane.ticket(lane.first));
        }
        unanswered.accept(lane.removeFirst());
      }
    }
  }

  private void rewind(UnansweredRequests<T> lane, long number) {
    lane.unsent = Math.max(lane.first, Math.min(lane.unsent, number));
    enqueue(lane);
  }

  private void enqueue(UnansweredRequests<T> lane) {
    if (!lane.queued && lane.unsent < lane.end) {
      lane.queued = true;
      (lane.listed ? sendable : unchecked).add(lane);
    }
  }
}
