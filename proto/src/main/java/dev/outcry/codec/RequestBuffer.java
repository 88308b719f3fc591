package dev.outcry.codec;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.wire.Names;

/**
 * A queue of numbered requests, as fields of a {@link StreamOrdersRequest}. Each is encoded as it
 * comes, while it is in the processor's cache, so that making a message is one copy. A position
 * counts all bytes ever added.
 */
public final class RequestBuffer {
  /** The most that one takes, with its tag, length and number. */
  public static final int MAX_BYTES = 1040;

  private static final int MAX_REQUEST_BYTES = 1024;
  private static final int LEAST_WASTE_BYTES = 1024;

  private FieldWriter kept = new FieldWriter(0);
  private long dropped;

  public long end() {
    return dropped + kept.size();
  }

  public void add(Request request, long number) {
    int start = kept.begin(StreamOrdersRequest.REQUESTS_FIELD_NUMBER);
    // Of two values for one field a reader takes the last, so this number replaces any other.
    kept.fieldsOf(sendable(request)).number(Request.NUMBER_FIELD_NUMBER, number).end(start);
  }

  /** Appends the requests between two positions to another buffer. */
  public void copy(long from, long to, RequestBuffer target) {
    target.kept.append(kept, (int) (from - dropped), (int) (to - dropped));
  }

  /** Returns all requests as one message, and empties the buffer. */
  public ByteString take() {
    ByteString message = kept.copy(0, kept.size());
    kept.clear();
    return message;
  }

  /** Returns the request that lies between two positions, without its number. */
  public Request decode(long from, long to) {
    try {
      ByteString field = kept.copy((int) (from - dropped), (int) (to - dropped));
      return StreamOrdersRequest.parseFrom(field).getRequests(0).toBuilder().clearNumber().build();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("a request cannot be read back", e);
    }
  }

  /** Lets go of what lies before a position, once that is most of the memory. */
  public void dropBefore(long position) {
    int waste = (int) (position - dropped);
    if (waste >= LEAST_WASTE_BYTES && waste >= 3L * (kept.size() - waste)) {
      kept = new FieldWriter(0).append(kept, waste, kept.size());
      dropped = position;
    }
  }

  /** One that is too large might fit no message. With no action it is rejected all the same. */
  private static Request sendable(Request request) {
    if (request.getSerializedSize() <= MAX_REQUEST_BYTES) {
      return request;
    }
    return Request.newBuilder()
        .setSymbol(Names.isSymbol(request.getSymbol()) ? request.getSymbol() : "")
        .setAccount(Names.isAccount(request.getAccount()) ? request.getAccount() : "")
        .setTag(request.getTag())
        .build();
  }
}
