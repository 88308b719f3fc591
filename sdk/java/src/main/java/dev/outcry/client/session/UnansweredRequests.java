package dev.outcry.client.session;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.wire.Names;
import java.nio.ByteBuffer;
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

  /** How many ticks in a row have found requests waiting, with no outcome between them. */
  int idleTicks;

  /** The value of {@link #end} when the current look-up of the symbol began. */
  long checked;

  /**
   * The requests, end to end, each encoded as a {@link StreamOrdersRequest} of its own. Objects
   * would leave the processor's cache before they were sent, which nearly doubles the SDK's cost.
   */
  private ByteBuffer encoded = ByteBuffer.allocate(0);

  private int[] starts = new int[MIN_SLOTS];
  private String[] accounts = new String[MIN_SLOTS];
  private @Nullable Object[] attachments = new Object[MIN_SLOTS];
  private long[] deadlinesNs = new long[MIN_SLOTS];

  UnansweredRequests(String symbol) {
    this.symbol = symbol;
  }

  void add(Request request, @Nullable T attachment, long deadlineNs) {
    var message = StreamOrdersRequest.newBuilder().addRequests(sendable(request).setNumber(end));
    byte[] bytes = message.build().toByteArray();
    if (end - first == starts.length || bytes.length > encoded.remaining()) {
      resize(bytes.length);
    }
    int slot = slot(end++);
    starts[slot] = encoded.position();
    encoded.put(bytes);
    accounts[slot] = request.getAccount();
    attachments[slot] = attachment;
    deadlinesNs[slot] = deadlineNs;
  }

  /** Drops the oldest request and returns its attachment. */
  @Nullable T removeFirst() {
    T attachment = attachment(first);
    attachments[slot(first++)] = null;
    idleTicks = 0;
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

  /** Returns the bytes from one request up to another, which protobuf reads as one message. */
  ByteString bytes(long from, long to) {
    return ByteString.copyFrom(encoded.array(), start(from), start(to) - start(from));
  }

  /** Returns where a request starts in the buffer. */
  int start(long number) {
    return number == end ? encoded.position() : starts[slot(number)];
  }

  /** Returns a request as it was added, without its number. */
  Request request(long number) {
    try {
      Request sent = StreamOrdersRequest.parseFrom(bytes(number, number + 1)).getRequests(0);
      return sent.toBuilder().clearNumber().build();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("a request cannot be read back", e);
    }
  }

  String account(long number) {
    return accounts[slot(number)];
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
    return (int) number & (starts.length - 1);
  }

  /** Shrinks a ring that is mostly empty, so that memory follows the window and not past bursts. */
  void shrink() {
    if (starts.length > MIN_SLOTS && end - first < starts.length / 8) {
      resize(0);
    }
  }

  /** Moves the unanswered requests to a new ring and buffer, with as much room again or more. */
  private void resize(int extraBytes) {
    int size = Math.max(MIN_SLOTS, 4 * Integer.highestOneBit((int) (end - first)));
    int dropped = start(first);
    int kept = encoded.position() - dropped;
    int[] newStarts = new int[size];
    String[] newAccounts = new String[size];
    Object[] newAttachments = new Object[size];
    long[] newDeadlinesNs = new long[size];
    for (long number = first; number < end; number++) {
      int to = (int) number & (size - 1);
      newStarts[to] = start(number) - dropped;
      newAccounts[to] = account(number);
      newAttachments[to] = attachment(number);
      newDeadlinesNs[to] = deadlineNs(number);
    }
    int capacity = (int) Math.min(4L * (kept + extraBytes), Integer.MAX_VALUE - 8);
    encoded = ByteBuffer.allocate(capacity).put(encoded.array(), dropped, kept);
    starts = newStarts;
    accounts = newAccounts;
    attachments = newAttachments;
    deadlinesNs = newDeadlinesNs;
  }
}
