package dev.outcry.client.session;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.wire.FieldWriter;
import dev.outcry.wire.Names;

/**
 * A queue of numbered requests, as fields of a {@link StreamOrdersRequest}. Each is encoded as it
 * comes, while it is in the processor's cache, so that making a message is one copy. A position
 * counts all bytes ever added.
 */
final class EncodedRequests {
  /** The most that one takes, with its tag, length and number. */
  static final int MAX_BYTES = 1040;

  private static final int MAX_REQUEST_BYTES = 1024;
  private static final int LEAST_WASTE_BYTES = 1024;

  private FieldWriter kept = new FieldWriter();
  private long dropped;

  long end() {
    return dropped + kept.size();
  }

  void add(Request request, long number) {
    int start = kept.begin(StreamOrdersRequest.REQUESTS_FIELD_NUMBER);
    // Of two values for one field a reader takes the last, so this number replaces any other.
    kept.fieldsOf(sendable(request)).number(Request.NUMBER_FIELD_NUMBER, number).end(start);
  }

  void copy(long from, long to, FieldWriter message) {
    message.append(kept, (int) (from - dropped), (int) (to - dropped));
  }

  /** Returns the request that lies between two positions, without its number. */
  Request decode(long from, long to) {
    try {
      byte[] field = kept.toByteArray((int) (from - dropped), (int) (to - dropped));
      return StreamOrdersRequest.parseFrom(field).getRequests(0).toBuilder().clearNumber().build();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("a request cannot be read back", e);
    }
  }

  /** Lets go of what lies before a position, once that is most of the memory. */
  void dropBefore(long position) {
    int waste = (int) (position - dropped);
    if (waste >= LEAST_WASTE_BYTES && waste >= 3L * (kept.size() - waste)) {
      kept = new FieldWriter().append(kept, waste, kept.size());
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
