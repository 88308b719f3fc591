package dev.outcry.codec;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.outcry.v1.Request;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.wire.KnownFields;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads the messages of one order stream, on one thread at a time. */
public final class OrderMessageDecoder {
  private static final int REQUEST =
      StreamOrdersRequest.REQUESTS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  private final RequestScanner scanner = new RequestScanner();

  /** Decodes a sample message, so that the first client does not wait for classes to load. */
  public static void warmUp() throws IOException {
    StreamOrdersRequest message =
        StreamOrdersRequest.newBuilder()
            .setOptions(StreamOptions.getDefaultInstance())
            .addRequests(Request.getDefaultInstance())
            .build();
    new OrderMessageDecoder().read(message.toByteString());
  }

  /**
   * Throws if the bytes are not a {@link StreamOrdersRequest}. It stops after one request more than
   * {@link OrderMessage#MAX_REQUESTS}, since such a message will be refused.
   */
  public OrderMessage read(ByteString message) throws IOException {
    byte[] bytes = message.toByteArray();
    CodedInputStream in = CodedInputStream.newInstance(bytes);
    ByteArrayOutputStream rest = new ByteArrayOutputStream(0);
    List<EncodedRequest> requests = new ArrayList<>();
    while (!in.isAtEnd() && requests.size() <= OrderMessage.MAX_REQUESTS) {
      int start = in.getTotalBytesRead();
      int tag = in.readTag();
      if (tag == REQUEST) {
        int length = in.readRawVarint32();
        in.skipRawBytes(length);
        requests.add(request(bytes, in.getTotalBytesRead() - length, length));
      } else if (in.skipField(tag)) {
        rest.write(bytes, start, in.getTotalBytesRead() - start);
      } else {
        throw new IOException("a group ends that never began");
      }
    }
    return new OrderMessage(options(rest.toByteArray()), requests, bytes.length);
  }

  /** Generated code parses the other fields together, so repeated options merge as usual. */
  private static StreamOptions options(byte[] rest) throws IOException {
    return rest.length == 0
        ? StreamOptions.getDefaultInstance()
        : KnownFields.parse(StreamOrdersRequest.parser(), rest, 0, rest.length).getOptions();
  }

  private EncodedRequest request(byte[] bytes, int from, int length) throws IOException {
    EncodedRequest scanned = scanner.scan(bytes, from, length);
    return scanned != null
        ? scanned
        : EncodedRequest.of(KnownFields.parse(Request.parser(), bytes, from, length), length);
  }
}
