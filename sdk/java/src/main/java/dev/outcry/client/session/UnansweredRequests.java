package dev.outcry.client.session;

import dev.outcry.codec.RequestBuffer;
import dev.outcry.v1.Request;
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

  private final RequestBuffer requests = new RequestBuffer();
  private long[] positions = new long[MIN_SLOTS];
  private String[] accounts = new String[MIN_SLOTS];
  private @Nullable Object[] attachments = new Object[MIN_SLOTS];
  private long[] deadlinesNs = new long[MIN_SLOTS];

  UnansweredRequests(String symbol) {
    this.symbol = symbol;
  }

  void add(Request request, @Nullable T attachment, long deadlineNs) {
    if (end - first == positions.length) {
      resize(positions.length * 2);
    }
    int slot = slot(end++);
    positions[slot] = requests.end();
    requests.add(request, end - 1);
    accounts[slot] = request.getAccount();
    attachments[slot] = attachment;
    deadlinesNs[slot] = deadlineNs;
  }

  /** Drops the oldest request and returns its attachment. */
  @Nullable T removeFirst() {
    T attachment = attachment(first);
    int slot = slot(first++);
    requests.dropBefore(position(first));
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

  Request request(long number) {
    return requests.decode(position(number), position(number + 1));
  }

  /** Returns how many bytes the requests from the first unsent one up to this one take. */
  long unsentBytes(long toNumber) {
    return position(toNumber) - position(unsent);
  }

  /** Copies the unsent requests up to this one into a message. */
  void send(long toNumber, RequestBuffer message) {
    requests.copy(position(unsent), position(toNumber), message);
    unsent = toNumber;
  }

  private long position(long number) {
    return number == end ? requests.end() : positions[slot(number)];
  }

  String account(long number) {
    return accounts[slot(number)];
  }

  @SuppressWarnings("unchecked") // Only add() stores an attachment.
  @Nullable T attachment(long number) {
    return (T) attachments[slot(number)];
  }

  long deadlineNs(long number) {
    return deadlinesNs[slot(number)];
  }

  private int slot(long number) {
    return (int) number & (positions.length - 1);
  }

  /** Halves a ring that is mostly empty, so that memory follows the window and not past bursts. */
  void shrink() {
    if (positions.length > MIN_SLOTS && end - first < positions.length / 8) {
      resize(positions.length / 2);
    }
  }

  private void resize(int size) {
    long[] morePositions = new long[size];
    String[] moreAccounts = new String[size];
    Object[] moreAttachments = new Object[size];
    long[] moreDeadlinesNs = new long[size];
    for (long number = first; number < end; number++) {
      int to = (int) number & (size - 1);
      morePositions[to] = positions[slot(number)];
      moreAccounts[to] = accounts[slot(number)];
      moreAttachments[to] = attachments[slot(number)];
      moreDeadlinesNs[to] = deadlinesNs[slot(number)];
    }
    positions = morePositions;
    accounts = moreAccounts;
    attachments = moreAttachments;
    deadlinesNs = moreDeadlinesNs;
  }
}
