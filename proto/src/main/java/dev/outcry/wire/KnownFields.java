package dev.outcry.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;

/**
 * Parses a client's message and drops the fields that this build does not know.
 *
 * <p>No unknown field may reach the log. A later build could give the field a meaning, and then
 * replay the same log to a different result. It could also nest more deeply than a matcher parses,
 * which would lose its whole batch, other clients' commands included.
 */
public final class KnownFields {
  /** Protobuf's default limit of 100, plus the messages that a gateway wraps around a client's. */
  private static final int MAX_DEPTH = 120;

  private KnownFields() {}

  public static <M extends Message> M parse(Parser<M> parser, byte[] bytes, int from, int length)
      throws InvalidProtocolBufferException {
    CodedInputStream in = CodedInputStream.newInstance(bytes, from, length);
    in.setRecursionLimit(MAX_DEPTH);
    M message = DiscardUnknownFieldsParser.wrap(parser).parseFrom(in);
    in.checkLastTagWas(0);
    return message;
  }
}
