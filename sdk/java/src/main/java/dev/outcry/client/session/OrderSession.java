package dev.outcry.client.session;

import com.google.protobuf.ByteString;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Resend;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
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
 * The client's half of a resumable order stream. The caller supplies the network and the time, and
 * limits the number of unanswered requests. Not thread-safe.
 *
 * <p>Each request takes effect exactly once. Requests are numbered within their symbol and kept
 * until their outcome arrives. A new connection opens with the {@link ResumePoint}, and then every
 * unanswered request is sent again under its old number. The exchange remembers which numbers the
 * stream has used, so it skips those that have run, and delivers their outcomes from the cursors.
 *
 * <p>Once sent, a request may run at any later time, so the session never rejects it. That is why a
 * symbol's requests wait until {@link #checked} confirms that the exchange knows the symbol.
 *
 * @param <T> what a caller may attach to a request, to get back with its outcome
 */
public final class OrderSession<T> {
  /** Receives outcomes and timeouts. It must not call back into the session. */
  public interface Sink<T> {
    /** Called once with each request's outcome. Those of one symbol come in the order sent. */
    void onOutcome(Outcome outcome, @Nullable T attachment);

    /** Called once if a request passes its deadline. Its outcome may still follow. */
    void onOverdue(Request request, @Nullable T attachment);
  }

  private static final int MAX_MESSAGE_REQUESTS = 4096;

  /** Leaves room for one more request, so that a message stays under a million bytes. */
  private static final int FULL_MESSAGE_BYTES =
      1_000_000 - 2 * UnansweredRequests.MAX_REQUEST_BYTES;

  private static final int STALL_TICKS = 5;

  private final ResumePoint resumePoint;
  private final Sink<T> sink;
  private final Map<String, UnansweredRequests<T>> bySymbol = new LinkedHashMap<>();
  private final Queue<UnansweredRequests<T>> unchecked = new ArrayDeque<>();
  private final Queue<UnansweredRequests<T>> sendable = new ArrayDeque<>();

  /** Listed symbols that the gateway has not heard of yet. They wait for the next tick. */
  private final Set<UnansweredRequests<T>> held = new LinkedHashSet<>();

  private boolean established;
  private boolean anyStalled;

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
  public boolean add(Request request, @Nullable T attachment, long deadlineNs) {
    UnansweredRequests<T> requests =
        bySymbol.computeIfAbsent(request.getSymbol(), UnansweredRequests::new);
    requests.add(request, attachment, deadlineNs);
    boolean needsCheck = !requests.listed && !requests.scheduled;
    schedule(requests);
    return needsCheck;
  }

  /** Returns a symbol to look up and report to {@link #checked}, or null if none waits. */
  public @Nullable String nextCheck() {
    UnansweredRequests<T> requests = unchecked.poll();
    if (requests == null) {
      return null;
    }
    requests.checked = requests.end;
    return requests.symbol;
  }

  /**
   * Takes the result of a look-up. An unknown symbol rejects only the requests that were added
   * before the look-up began, since the caller may have listed it before adding the others.
   */
  public void checked(String symbol, boolean listed) {
    UnansweredRequests<T> requests = Objects.requireNonNull(bySymbol.get(symbol));
    if (listed) {
      requests.listed = true;
      requests.scheduled = false;
      schedule(requests);
      return;
    }
    while (requests.first < requests.checked) {
      Outcome.Builder outcome =
          Outcome.newBuilder()
              .setSymbol(symbol)
              .setTag(requests.request(requests.first).getTag())
              .setRejectReason(RejectReason.REJECT_REASON_UNKNOWN_SYMBOL);
      sink.onOutcome(outcome.build(), requests.removeFirst());
    }
    bySymbol.remove(symbol);
    if (requests.first < requests.end) {
      UnansweredRequests<T> rest = requests.renumbered();
      bySymbol.put(symbol, rest);
      schedule(rest);
    }
  }

  /**
   * Starts a new connection, and returns its first message. After this, the caller must not pass
   * {@link #receive} a response of an earlier connection, or reports would be delivered twice.
   */
  public StreamOrdersRequest connect() {
    established = false;
    bySymbol.values().forEach(requests -> rewind(requests, requests.first));
    return StreamOrdersRequest.newBuilder().setOptions(resumePoint.options()).build();
  }

  /** Tells whether {@link #nextMessage} may have something. */
  public boolean hasUnsent() {
    return established && !sendable.isEmpty();
  }

  /** Returns as many unsent requests as fit in one message, or null. Symbols take turns. */
  public @Nullable ByteString nextMessage() {
    ByteString message = ByteString.EMPTY;
    int count = 0;
    while (hasUnsent() && hasRoom(count, message.size())) {
      UnansweredRequests<T> requests = sendable.remove();
      requests.scheduled = false;
      if (held.contains(requests)) {
        continue;
      }
      long from = requests.unsent;
      int otherBytes = message.size() - requests.start(from);
      while (requests.unsent < requests.end
          && hasRoom(count, otherBytes + requests.start(requests.unsent))) {
        resumePoint.follow(requests.account(requests.unsent++));
        count++;
      }
      message = message.concat(requests.bytes(from, requests.unsent));
      schedule(requests);
    }
    return count == 0 ? null : message;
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
      UnansweredRequests<T> requests = bySymbol.get(outcome.getSymbol());
      if (requests == null || outcome.getNumber() > Math.min(requests.first, requests.end - 1)) {
        throw new IllegalStateException(
            "the gateway answered request %d in %s out of turn"
                .formatted(outcome.getNumber(), outcome.getSymbol()));
      }
      if (outcome.getNumber() == requests.first) {
        if (outcome.getRejectReason() == RejectReason.REJECT_REASON_NOT_PERMITTED
            && !requests.request(requests.first).hasSetPhase()) {
          resumePoint.unfollow(requests.account(requests.first));
        }
        sink.onOutcome(outcome, requests.removeFirst());
      }
    }
    for (Resend resend : response.getResendsList()) {
      UnansweredRequests<T> requests = bySymbol.get(resend.getSymbol());
      if (requests != null) {
        rewind(requests, resend.getFromNumber());
        if (resend.getUnknownSymbol()) {
          held.add(requests);
        }
      }
    }
    resumePoint.advance(response);
  }

  /**
   * Reports the requests that are now overdue, and tries again the symbols that the gateway had not
   * yet heard of. Call it ten times a second.
   */
  public void tick(long nowNs) {
    held.forEach(this::schedule);
    held.clear();
    anyStalled = false;
    for (UnansweredRequests<T> requests : bySymbol.values()) {
      requests.idleTicks =
          requests.first == requests.end ? 0 : Math.min(requests.idleTicks + 1, STALL_TICKS);
      anyStalled |= requests.idleTicks == STALL_TICKS;
      while (requests.notOverdue < requests.end
          && nowNs - requests.deadlineNs(requests.notOverdue) >= 0) {
        sink.onOverdue(
            requests.request(requests.notOverdue), requests.attachment(requests.notOverdue++));
      }
      requests.shrink();
    }
  }

  /** Tells whether some symbol's requests have had no outcome for half a second. */
  public boolean hasStalledSymbol() {
    return anyStalled;
  }

  /** Tells whether a symbol has not stalled, and has fewer than so many requests unanswered. */
  public boolean isFlowing(String symbol, int limit) {
    UnansweredRequests<T> requests = bySymbol.get(symbol);
    return requests == null
        || (requests.idleTicks < STALL_TICKS && requests.end - requests.first < limit);
  }

  /** Ends the session, and passes on the attachment of each request left without an outcome. */
  public void abandon(Consumer<@Nullable T> unanswered) {
    for (UnansweredRequests<T> requests : bySymbol.values()) {
      while (requests.first < requests.end) {
        Request request = requests.request(requests.first);
        if (requests.notOverdue == requests.first) {
          sink.onOverdue(request, requests.attachment(requests.first));
        }
        unanswered.accept(requests.removeFirst());
      }
    }
  }

  private void rewind(UnansweredRequests<T> requests, long number) {
    requests.unsent = Math.max(requests.first, Math.min(requests.unsent, number));
    schedule(requests);
  }

  private void schedule(UnansweredRequests<T> requests) {
    if (!requests.scheduled && requests.unsent < requests.end) {
      requests.scheduled = true;
      (requests.listed ? sendable : unchecked).add(requests);
    }
  }
}
