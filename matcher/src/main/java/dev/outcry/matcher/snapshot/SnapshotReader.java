package dev.outcry.matcher.snapshot;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.ExtensionRegistryLite;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/** Reads what {@link SnapshotWriter} wrote. Damage throws {@link UncheckedIOException}. */
public final class SnapshotReader {
  private final CodedInputStream in;

  public SnapshotReader(InputStream source) {
    in = CodedInputStream.newInstance(new BlockInput(source));
  }

  public <T extends MessageLite> T message(Parser<T> parser) {
    try {
      in.resetSizeCounter();
      return in.readMessage(parser, ExtensionRegistryLite.getEmptyRegistry());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long number() {
    try {
      return in.readSInt64();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a list's length, and then that many messages. The action may read what follows each. */
  public <T extends MessageLite> void list(Parser<T> parser, Consumer<T> action) {
    for (long left = number(); left > 0; left--) {
      action.accept(message(parser));
    }
  }

  /** Checks that nothing follows the last item. */
  public void finish() throws IOException {
    if (!in.isAtEnd()) {
      throw new IOException("the snapshot is damaged: it goes on past its last item");
    }
  }

  /** Joins the blocks. No byte is handed on before its block has been checked. */
  static final class BlockInput extends InputStream {
    private final DataInputStream in;
    private final CRC32C checksum = new CRC32C();
    private final byte[] block = new byte[SnapshotWriter.MAX_BLOCK_BYTES];
    private int position;
    private int limit;
    private boolean ended;

    BlockInput(InputStream in) {
      this.in = new DataInputStream(in);
    }

    @Override
    public int read() throws IOException {
      return hasBytes() ? block[position++] & 0xFF : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (!hasBytes()) {
        return -1;
      }
      int count = Math.min(length, limit - position);
      System.arraycopy(block, position, bytes, offset, count);
      position += count;
      return count;
    }

    private boolean hasBytes() throws IOException {
      if (position == limit && !ended) {
        try {
          readBlock();
        } catch (EOFException e) {
          throw new IOException("the snapshot is cut short", e);
        }
      }
      return !ended;
    }

    private void readBlock() throws IOException {
      int length = in.readInt();
      if (length < 0 || length > block.length) {
        throw new IOException("the snapshot is damaged: a block has an impossible length");
      }
      in.readFully(block, 0, length);
      checksum.update(block, 0, length);
      if (in.readInt() != (int) checksum.getValue()) {
        throw new IOException("the snapshot is damaged: a block fails its checksum");
      }
      position = 0;
      limit = length;
      ended = length == 0;
    }
  }
}
