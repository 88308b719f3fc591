package dev.outcry.codec;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.Arrays;

/**
 * Writes protobuf fields into a reusable buffer that grows as needed. Unlike {@link
 * CodedOutputStream}, it does not need the length of a nested message in advance.
 */
final class FieldWriter {
  /** The most bytes that a tag and a varint take together. */
  static final int FIELD_BYTES = 15;

  private byte[] bytes;
  private int size;

  FieldWriter(int capacity) {
    bytes = new byte[capacity];
  }

  int size() {
    return size;
  }

  /** Writes an integer or an enum, unless it is 0, which is what a reader assumes. */
  FieldWriter number(int field, long value) {
    return value == 0 ? this : optional(field, value);
  }

  /** Writes an {@code optional} integer. */
  FieldWriter optional(int field, long value) {
    put(field, WireFormat.WIRETYPE_VARINT, value);
    return this;
  }

  /** Writes an {@code optional sint64}. */
  FieldWriter optionalSigned(int field, long value) {
    return optional(field, CodedOutputStream.encodeZigZag64(value));
  }

  /** Writes a string's UTF-8, unless it is empty. */
  FieldWriter text(int field, byte[] utf8) {
    if (utf8.length > 0) {
      put(field, WireFormat.WIRETYPE_LENGTH_DELIMITED, utf8.length);
      append(utf8, utf8.length);
    }
    return this;
  }

  /** Writes a message that is already encoded. */
  FieldWriter encoded(int field, ByteString message) {
    put(field, WireFormat.WIRETYPE_LENGTH_DELIMITED, message.size());
    reserve(message.size());
    message.copyTo(bytes, size);
    size += message.size();
    return this;
  }

  /** Writes a message's fields directly, with no enclosing tag or length. */
  FieldWriter fieldsOf(MessageLite message) {
    int length = message.getSerializedSize();
    reserve(length);
    try {
      message.writeTo(CodedOutputStream.newInstance(bytes, size, length));
    } catch (IOException e) {
      throw new IllegalStateException("a message is larger than it says", e);
    }
    size += length;
    return this;
  }

  /** Starts a nested message, and returns what {@link #end} needs. */
  int begin(int field) {
    put(field, WireFormat.WIRETYPE_LENGTH_DELIMITED, 0);
    return size;
  }

  /** Ends a nested message. One byte was left for its length, so a longer length shifts it. */
  FieldWriter end(int start) {
    int length = size - start;
    if (length > Byte.MAX_VALUE) {
      int shift = CodedOutputStream.computeUInt32SizeNoTag(length) - 1;
      reserve(shift);
      System.arraycopy(bytes, start, bytes, start + shift, length);
      size += shift;
    }
    putVarint(start - 1, length);
    return this;
  }

  FieldWriter append(FieldWriter other) {
    append(other.bytes, other.size);
    return this;
  }

  /** Moves all bytes into an array, and returns where they end in it. */
  int drainTo(byte[] target, int at) {
    System.arraycopy(bytes, 0, target, at, size);
    int end = at + size;
    size = 0;
    return end;
  }

  ByteString toByteString() {
    return ByteString.copyFrom(bytes, 0, size);
  }

  void clear() {
    size = 0;
  }

  private void append(byte[] source, int length) {
    reserve(length);
    System.arraycopy(source, 0, bytes, size, length);
    size += length;
  }

  /** Writes a tag, and then a value or a length. */
  private void put(int field, int wireType, long varint) {
    reserve(FIELD_BYTES);
    size = putVarint(putVarint(size, (long) field << 3 | wireType), varint);
  }

  /** Writes a varint, and returns where it ends. */
  private int putVarint(int from, long value) {
    int at = from;
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[at++] = (byte) (rest | 0x80);
    }
    bytes[at] = (byte) rest;
    return at + 1;
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.addExact(size, Math.max(more, size / 2 + 64)));
    }
  }
}
