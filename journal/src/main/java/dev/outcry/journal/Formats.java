package dev.outcry.journal;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The version of the stored formats, and the checks on what is read back. */
public final class Formats {
  public static final int VERSION = 1;

  /** The version of the matching rules that a sequencer puts in force. */
  public static final int RULES_VERSION = 2;

  private Formats() {}

  /** Refuses a record that this build might misread. */
  public static void check(int format, Topic topic, long offset) {
    if (format != VERSION) {
      throw new JournalException(
          "%s has format %s at offset %s, and this build reads format %s: run a newer Outcry"
              .formatted(topic, format, offset, VERSION));
    }
  }

  /** Parses a record's key or value. An absent one is an empty message. */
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
