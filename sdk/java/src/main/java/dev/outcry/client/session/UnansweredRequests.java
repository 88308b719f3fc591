package dev.outcry.client.session;

import dev.outcry.v1.Request;
import dev.outcry.wire.Names;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One symbol's unanswered requests, in a ring buffer indexed by request number.
 *
 * <p>Numbers start at 1 and have no gaps, and {@code first <= unsent <= end} always holds. A
 * request keeps its number and its bytes until its outcome arrives, so a resend is identical to the
 * first attempt. The exchange runs each number once, in order: a sent request that was given
 * another number would run twice, and a skipped number would block all later ones.
 */
final class UnansweredRequests<T> {
  static final int MAX_REQUEST_BYTES = 1024;
  private static final int MIN_SLOTS = 4;

  final String symbol;

  /** Whether the exchange knows the symbol. Until it does, no request is sent. */
  boolean listed;

  /** Whether this is in one of the session's queues, or its symbol is being looked up. */
  boolean scheduled;

  /** The lowest number that has no outcome. */
  long first = 1;

  /** The lowest number that has not been sent on the current connection. */
  long unsent = 1;

  /** The lowest number that has not been reported overdue. */
  long notOverdue = 1;

  /** The number of the next request to be added. */
  long end = 1;

  /** The value of {@link #end} when the current look-up of the symbol began. */
  long checked;

  private @Nullable Request[] requests = new Request[MIN_SLOTS];
  private @Nullable Object[] attachments = new Object[MIN_SLOTS];
  private long[] deadlinesNs = new long[MIN_SLOTS];

  UnansweredRequests(String symbol) {
    this.symbol = symbol;
  }

  void add(Request request, @Nullable T attachment, long deadlineNs) {
    if (end - first == requests.length) {
      resize(requests.length * 2);
    }
    int slot = slot(end);
    requests[slot] = sendable(request).setNumber(end++).build();
    attachments[slot] = attachment;
    deadlinesNs[slot] = deadlineNs;
  }

  /** Drops the oldest request and returns its attachment. */
  @Nullable T removeFirst() {
    T attachment = attachment(first);
    int slot = slot(first++);
    requests[slot] = null;
    attachments[slot] = null;
    unsent = Math.max(unsent, first);
    notOverdue = Math.max(notOverdue, first);
    return attachment;
  }

  /** Returns a copy that is numbered from 1. Safe only while no request has been sent. */
  UnansweredRequests<T> renumbered() {
    UnansweredRequests<T> copy = new UnansweredRequests<>(symbol);
    for (long number = first; number < end; number++) {
      copy.add(request(number), attachment(number), deadlineNs(number));
    }
    copy.notOverdue += notOverdue - first;
    return copy;
  }

  /** Returns a request as it is sent, with its number. */
  Request numbered(long number) {
    return Objects.requireNonNull(requests[slot(number)]);
  }

  Request request(long number) {
    return numbered(number).toBuilder().clearNumber().build();
  }

  /** An oversized request might fit no message. It is sent with no action, to be rejected. */
  private static Request.Builder sendable(Request request) {
    if (request.getSerializedSize() <= MAX_REQUEST_BYTES) {
      return request.toBuilder();
    }
    return Request.newBuilder()
        .setSymbol(Names.isSymbol(request.getSymbol()) ? request.getSymbol() : "")
        .setAccount(Names.isAccount(request.getAccount()) ? request.getAccount() : "")
        .setTag(request.getTag());
  }

  @SuppressWarnings("unchecked") // Only add() stores an attachment.
  @Nullable T attachment(long number) {
    return (T) attachments[slot(number)];
  }

  long deadlineNs(long number) {
    return deadlinesNs[slot(number)];
  }

  private int slot(long number) {
    return (int) number & (requests.length - 1);
  }

  /** Halves a ring that is mostly empty, so that memory follows the window and not past bursts. */
  void shrink() {
    if (requests.length > MIN_SLOTS && end - first < requests.length / 8) {
      resize(requests.length / 2);
    }
  }

  private void resize(int size) {
    Request[] moreRequests = new Request[size];
    Object[] moreAttachments = new Object[size];
    long[] moreDeadlinesNs = new long[size];
    for (long number = first; number < end; number++) {
      int to = (int) number & (size - 1);
      moreRequests[to] = requests[slot(number)];
      moreAttachments[to] = attachments[slot(number)];
      moreDeadlinesNs[to] = deadlinesNs[slot(number)];
    }
    requests = moreRequests;
    attachments = moreAttachments;
    deadlinesNs = moreDeadlinesNs;
  }
}
