package dev.outcry.journal;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.outcry.log.v1.FormatMark;
import java.io.IOException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The version of the stored formats, and the checks on what is read back.
 *
 * <p>Any program with access to Kafka can append to a topic, and what it wrote cannot be taken out.
 * So a record is one of three things. One that this build can read is used. One that has a {@link
 * FormatMark} is from a newer Outcry, and skipping it would lose its effect, so the reader stops.
 * Any other is foreign, and every reader skips it.
 */
public final class Formats {
  public static final int VERSION = 1;

  /** The version of the matching rules that a sequencer puts in force. */
  public static final int RULES_VERSION = 2;

  private static final ByteString WRITER = ByteString.copyFromUtf8("outcry");

  private Formats() {}

  /**
   * Parses the part of a record that has its format number, or returns null if it is foreign.
   *
   * @param isKnown tells whether the message is of a format that this build reads
   * @throws JournalException if a newer Outcry wrote it
   */
  public static <T> @Nullable T read(
      Parser<T> parser, byte @Nullable [] bytes, Predicate<T> isKnown, Topic topic, long offset) {
    T message = tryParse(parser, bytes);
    if (message != null && isKnown.test(message)) {
      return message;
    }
    FormatMark mark = tryParse(FormatMark.parser(), bytes);
    if (mark != null && mark.getWriter().equals(WRITER)) {
      throw new JournalException(
          "%s has format %s at offset %s, which this build does not read: run a newer Outcry"
              .formatted(topic, Integer.toUnsignedString(mark.getFormat()), offset));
    }
    return null;
  }

  /** Parses a record's key or value, or returns null if it is absent or no such message. */
  public static <T> @Nullable T tryParse(Parser<T> parser, byte @Nullable [] bytes) {
    try {
      return bytes == null ? null : parser.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      return null;
    }
  }

  /** Parses a key or value that is known to be Outcry's. An absent one is an empty message. */
  public static <T> T parse(Parser<T> parser, byte @Nullable [] bytes, Topic topic, long offset) {
    try {
      return parser.parseFrom(bytes == null ? new byte[0] : bytes);
    } catch (InvalidProtocolBufferException e) {
      throw foreign(topic, offset, e);
    }
  }

  /** Returns the failure for a record that cannot be parsed. */
  public static JournalException foreign(Topic topic, long offset, IOException cause) {
    return new JournalException(
        "%s has a record at offset %s that Outcry did not write".formatted(topic, offset), cause);
  }
}
