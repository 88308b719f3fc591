package dev.outcry.codec;

import com.google.protobuf.ByteString;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.Requests;
import java.util.List;

/** Wraps requests that are already encoded in a {@link CommandBatch} of one command. */
public final class CommandEncoder {
  private CommandEncoder() {}

  /**
   * Returns the encoded batch.
   *
   * @param head the command, without its action
   * @param lease the fields of the action other than its requests
   */
  public static ByteString encode(Command head, List<EncodedRequest> requests, Requests lease) {
    int capacity = head.getSerializedSize() + lease.getSerializedSize();
    for (EncodedRequest request : requests) {
      capacity += request.encoded().size();
    }
    var out = new FieldWriter(capacity + (requests.size() + 2) * FieldWriter.FIELD_BYTES);
    int command = out.begin(CommandBatch.COMMANDS_FIELD_NUMBER);
    int action = out.fieldsOf(head).begin(Command.REQUESTS_FIELD_NUMBER);
    requests.forEach(request -> out.encoded(Requests.REQUESTS_FIELD_NUMBER, request.encoded()));
    return out.fieldsOf(lease).end(action).end(command).toByteString();
  }
}
