package dev.outcry.client.session;

import dev.outcry.v1.Request;
import dev.outcry.wire.FieldWriter;
import org.jspecify.annotations.Nullable;

/** One symbol's unanswered requests, in a ring that their numbers index. */
final class UnansweredRequests<T> {
  private static final int MIN_SLOTS = 4;

  final String symbol;

  /** The exchange knows the symbol. Until then nothing is sent, so the numbers bind nobody. */
  boolean listed;

  /** It waits in one of the session's queues, or for a check. */
  boolean queued;

  /** The lowest number that has no outcome. */
  long first = 1;

  /** The lowest number that the current connection has yet to carry. */
  long unsent = 1;

  /** The lowest number that has not been reported overdue. */
  long timely = 1;

  /** The number of the next request to be added. */
  long end = 1;

  /** What {@link #end} was when the running check began. */
  long checked;

  private final EncodedRequests requests = new EncodedRequests();
  private long[] positions = new long[MIN_SLOTS];
  private String[] accounts = new String[MIN_SLOTS];
  private @Nullable Object[] tickets = new Object[MIN_SLOTS];
  private long[] deadlinesNs = new long[MIN_SLOTS];

  UnansweredRequests(String symbol) {
    this.symbol = symbol;
  }

  void add(Request request, @Nullable T ticket, long deadlineNs) {
    if (end - first == positions.length) {
      resize(positions.length * 2);
    }
    int slot = slot(end++);
    positions[slot] = requests.end();
    requests.add(request, end - 1);
    accounts[slot] = request.getAccount();
    tickets[slot] = ticket;
    deadlinesNs[slot] = deadlineNs;
  }

  /** Drops the oldest request and returns its ticket. */
  @Nullable T removeFirst() {
    T ticket = ticket(first);
    int slot = slot(first++);
    requests.dropBefore(position(first));
    tickets[slot] = null;
    unsent = Math.max(unsent, first);
    timely = Math.max(timely, first);
    return ticket;
  }

  /** Makes the oldest request number 1, since those dropped before it were never sent. */
  UnansweredRequests<T> renumbered() {
    UnansweredRequests<T> lane = new UnansweredRequests<>(symbol);
    for (long number = first; number < end; number++) {
      lane.add(request(number), ticket(number), deadlineNs(number));
    }
    lane.timely += timely - first;
    return lane;
  }

  Request request(long number) {
    return requests.decode(position(number), position(number + 1));
  }

  /** Returns how many bytes the requests from the first unsent one up to this one take. */
  long unsentBytes(long toNumber) {
    return position(toNumber) - position(unsent);
  }

  /** Copies the unsent requests up to this one into a message. */
  void send(long toNumber, FieldWriter message) {
    requests.copy(position(unsent), position(toNumber), message);
    unsent = toNumber;
  }

  private long position(long number) {
    return number == end ? requests.end() : positions[slot(number)];
  }

  String account(long number) {
    return accounts[slot(number)];
  }

  @SuppressWarnings("unchecked") // Only add() stores a ticket.
  @Nullable T ticket(long number) {
    return (T) tickets[slot(number)];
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
    Object[] moreTickets = new Object[size];
    long[] moreDeadlinesNs = new long[size];
    for (long number = first; number < end; number++) {
      int to = (int) number & (size - 1);
      morePositions[to] = positions[slot(number)];
      moreAccounts[to] = accounts[slot(number)];
      moreTickets[to] = tickets[slot(number)];
      moreDeadlinesNs[to] = deadlinesNs[slot(number)];
    }
    positions = morePositions;
    accounts = moreAccounts;
    tickets = moreTickets;
    deadlinesNs = moreDeadlinesNs;
  }
}
