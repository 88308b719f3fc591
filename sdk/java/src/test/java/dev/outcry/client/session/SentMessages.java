package dev.outcry.client.session;

import com.google.protobuf.ByteString;
import dev.outcry.v1.StreamOrdersRequest;
import java.io.IOException;

final class SentMessages {
  private SentMessages() {}

  /** Returns a session's next message as a gateway would read it, or null. */
  static StreamOrdersRequest next(OrderSession<?> session) {
    ByteString encoded = session.nextMessage();
    try {
      return encoded == null ? null : StreamOrdersRequest.parseFrom(encoded);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
