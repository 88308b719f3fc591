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
 * Checks a request of the usual shape where it lies, which spares a gateway building it and
 * encoding it again. That shape is ASCII names, known fields, and tags and lengths of one byte.
 * Whatever it passes, protobuf reads alike; the rest it leaves to protobuf.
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
  private boolean usual;

  /** Returns the request, or null if it has another shape or is no request at all. */
  @Nullable EncodedRequest scan(byte[] bytes, int from, int length) {
    int end = from + length;
    String symbol = "";
    String account = "";
    long tag = 0;
    long number = 0;
    at = from;
    usual = true;
    while (usual && at < end) {
      int key = bytes[at++];
      switch (key) {
        case SYMBOL -> symbol = name(bytes, valueEnd(bytes, end));
        case ACCOUNT -> account = name(bytes, valueEnd(bytes, end));
        case TAG -> tag = integer(bytes, end);
        case NUMBER -> number = integer(bytes, end);
        default -> skipAction(key, bytes, valueEnd(bytes, end));
      }
    }
    if (!usual) {
      return null;
    }
    var encoded = UnsafeByteOperations.unsafeWrap(bytes, from, length);
    return new EncodedRequest(symbol, account, tag, number, false, encoded, length);
  }

  private void skipAction(int actionKey, byte[] bytes, int end) {
    int fields = has(actionKey, WIRETYPE_LENGTH_DELIMITED) ? INTEGER_FIELDS[actionKey >> 3] : 0;
    usual &= fields != 0;
    while (usual && at < end) {
      int key = bytes[at++];
      usual = has(key, WIRETYPE_VARINT) && (fields & 1 << (key >> 3)) != 0;
      integer(bytes, end);
    }
  }

  private static boolean has(int key, int wireType) {
    return key > 0 && WireFormat.getTagWireType(key) == wireType;
  }

  /** Reads a length, and returns where its value ends. */
  private int valueEnd(byte[] bytes, int end) {
    int length = at < end ? bytes[at++] : -1;
    usual &= length >= 0 && length <= end - at;
    return usual ? at + length : at;
  }

  private long integer(byte[] bytes, int end) {
    long value = 0;
    for (int shift = 0; at < end && shift < Long.SIZE; shift += 7) {
      byte next = bytes[at++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        // A tenth byte has room for one bit.
        usual &= shift < Long.SIZE - 1 || next <= 1;
        return value;
      }
    }
    usual = false;
    return 0;
  }

  /** A name that came lately is not made again, and so keeps its hash code. */
  private String name(byte[] bytes, int end) {
    int from = at;
    int hash = 0;
    for (; at < end; at++) {
      usual &= bytes[at] >= 0;
      hash = 31 * hash + bytes[at];
    }
    int slot = hash & (RECENT_NAMES - 1);
    String name = recentNames[slot];
    if (name == null || !spells(name, bytes, from, end)) {
      name = new String(bytes, from, end - from, US_ASCII);
      recentNames[slot] = name;
    }
    return name;
  }

  private static boolean spells(String name, byte[] bytes, int from, int end) {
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
