package dev.outcry.matcher.snapshot;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.CRC32C;

/**
 * Writes messages and numbers in the layout that snapshot.proto describes. A failed write throws
 * {@link UncheckedIOException}, since a book saves itself through a callback.
 */
public final class SnapshotWriter {
  static final int MAX_BLOCK_BYTES = 64 * 1024;

  private final BlockOutput blocks;
  private final CodedOutputStream out;

  public SnapshotWriter(OutputStream target) {
    blocks = new BlockOutput(target);
    out = CodedOutputStream.newInstance(blocks, MAX_BLOCK_BYTES);
  }

  public void message(MessageLite message) {
    try {
      out.writeMessageNoTag(message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void number(long number) {
    try {
      out.writeSInt64NoTag(number);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns how many bytes it has been given, modulo 2^32. */
  public int written() {
    return out.getTotalBytesWritten();
  }

  /** Marks the end and flushes, leaving the target open. */
  public void finish() {
    try {
      out.flush();
      blocks.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Cuts bytes into blocks: a length, the bytes, and a CRC-32C of all bytes so far. */
  static final class BlockOutput extends OutputStream {
    private final DataOutputStream out;
    private final CRC32C checksum = new CRC32C();

    BlockOutput(OutputStream out) {
      this.out = new DataOutputStream(out);
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      for (int done = 0; done < length; done += MAX_BLOCK_BYTES) {
        writeBlock(bytes, offset + done, Math.min(MAX_BLOCK_BYTES, length - done));
      }
    }

    /** Writes the empty block that marks the end. */
    void finish() throws IOException {
      writeBlock(new byte[0], 0, 0);
      out.flush();
    }

    private void writeBlock(byte[] bytes, int offset, int length) throws IOException {
      checksum.update(bytes, offset, length);
      out.writeInt(length);
      out.write(bytes, offset, length);
      out.writeInt((int) checksum.getValue());
    }
  }
}
