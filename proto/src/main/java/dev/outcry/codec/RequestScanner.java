package dev.outcry.codec;

import static com.google.protobuf.WireFormat.WIRETYPE_LENGTH_DELIMITED;
import static com.google.protobuf.WireFormat.WIRETYPE_VARINT;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.WireFormat;
import dev.outcry.v1.Request;
import org.jspecify.annotations.Nullable;

/**
 * Validates a simple request in place, so that a gateway need not parse and re-encode it. A simple
 * request has ASCII names, only known fields, and one-byte tags and lengths. Generated code reads
 * the same values from any request accepted here, and parses all the others.
 */
final class RequestScanner {
  private static final int SYMBOL = Request.SYMBOL_FIELD_NUMBER << 3 | WIRETYPE_LENGTH_DELIMITED;
  private static final int ACCOUNT = Request.ACCOUNT_FIELD_NUMBER << 3 | WIRETYPE_LENGTH_DELIMITED;
  private static final int TAG = Request.TAG_FIELD_NUMBER << 3 | WIRETYPE_VARINT;
  private static final int NUMBER = Request.NUMBER_FIELD_NUMBER << 3 | WIRETYPE_VARINT;
  private static final int ONE_BYTE_FIELDS = 16;
  private static final int RECENT_NAMES = 64;

  /** For each action's field number, a bit for each integer field of that action. */
  private static final int[] INTEGER_FIELDS = integerFields();

  private final @Nullable String[] recentNames = new String[RECENT_NAMES];
  private int at;
  private boolean simple;

  /** Returns the request, or null if the bytes are not a simple, valid request. */
  @Nullable EncodedRequest scan(byte[] bytes, int from, int length) {
    int end = from + length;
    String symbol = "";
    String account = "";
    long tag = 0;
    long number = 0;
    at = from;
    simple = true;
    while (simple && at < end) {
      int key = bytes[at++];
      switch (key) {
        case SYMBOL -> symbol = name(bytes, valueEnd(bytes, end));
        case ACCOUNT -> account = name(bytes, valueEnd(bytes, end));
        case TAG -> tag = integer(bytes, end);
        case NUMBER -> number = integer(bytes, end);
        default -> skipAction(key, bytes, valueEnd(bytes, end));
      }
    }
    if (!simple) {
      return null;
    }
    var encoded = UnsafeByteOperations.unsafeWrap(bytes, from, length);
    return new EncodedRequest(symbol, account, tag, number, false, encoded, length);
  }

  private void skipAction(int actionKey, byte[] bytes, int end) {
    int fields = has(actionKey, WIRETYPE_LENGTH_DELIMITED) ? INTEGER_FIELDS[actionKey >> 3] : 0;
    simple &= fields != 0;
    while (simple && at < end) {
      int key = bytes[at++];
      simple = has(key, WIRETYPE_VARINT) && (fields & 1 << (key >> 3)) != 0;
      integer(bytes, end);
    }
  }

  private static boolean has(int key, int wireType) {
    return key > 0 && WireFormat.getTagWireType(key) == wireType;
  }

  /** Reads a length, and returns where its value ends. */
  private int valueEnd(byte[] bytes, int end) {
    int length = at < end ? bytes[at++] : -1;
    simple &= length >= 0 && length <= end - at;
    return simple ? at + length : at;
  }

  private long integer(byte[] bytes, int end) {
    long value = 0;
    for (int shift = 0; at < end && shift < Long.SIZE; shift += 7) {
      byte next = bytes[at++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        // The tenth byte of a varint may hold only one bit.
        simple &= shift < Long.SIZE - 1 || next <= 1;
        return value;
      }
    }
    simple = false;
    return 0;
  }

  /** Reads a name. A recent name reuses its string, which saves allocating and hashing it. */
  private String name(byte[] bytes, int end) {
    int from = at;
    int hash = 0;
    for (; at < end; at++) {
      simple &= bytes[at] >= 0;
      hash = 31 * hash + bytes[at];
    }
    int slot = hash & (RECENT_NAMES - 1);
    String name = recentNames[slot];
    if (name == null || !equalsBytes(name, bytes, from, end)) {
      name = new String(bytes, from, end - from, US_ASCII);
      recentNames[slot] = name;
    }
    return name;
  }

  private static boolean equalsBytes(String name, byte[] bytes, int from, int end) {
    boolean same = name.length() == end - from;
    for (int i = from; same && i < end; i++) {
      same = name.charAt(i - from) == bytes[i];
    }
    return same;
  }

  private static int[] integerFields() {
    int[] fields = new int[ONE_BYTE_FIELDS];
    for (FieldDescriptor action : Request.getDescriptor().getFields()) {
      if (action.getType() == FieldDescriptor.Type.MESSAGE
          && action.getNumber() < ONE_BYTE_FIELDS) {
        fields[action.getNumber()] =
            action.getMessageType().getFields().stream()
                .filter(field -> field.getLiteType().getWireType() == WIRETYPE_VARINT)
                .filter(field -> field.getNumber() < ONE_BYTE_FIELDS)
                .mapToInt(field -> 1 << field.getNumber())
                .sum();
      }
    }
    return fields;
  }
}
