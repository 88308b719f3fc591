package dev.outcry.matcher.snapshot;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.outcry.book.BookSaver;
import dev.outcry.book.OrderBook;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A book in a snapshot. A book that is changing fast writes ahead of its turn, so its numbers wait
 * here, as compactly as in the snapshot.
 */
public final class FrozenBook implements FrozenState {
  private static final int ITEMS_A_PIECE = 32;
  private static final int FIRST_CHUNK_BYTES = 256;
  private static final int MAX_CHUNK_BYTES = 4096;
  private static final int MAX_NUMBER_BYTES = 10;

  private final Deque<ByteBuffer> waiting = new ArrayDeque<>(1);
  private final BookSaver saver;

  /** Set once nothing waits, and from then on the book writes straight to it. */
  private @Nullable SnapshotWriter direct;

  public FrozenBook(OrderBook book) {
    saver = book.beginSave(this::add);
  }

  @Override
  public boolean writeNext(SnapshotWriter out) {
    ByteBuffer chunk = waiting.poll();
    if (chunk == null) {
      direct = out;
      return saver.step(ITEMS_A_PIECE);
    }
    for (chunk.flip(); chunk.hasRemaining(); ) {
      out.number(take(chunk));
    }
    return false;
  }

  public void abandon() {
    saver.abandon();
  }

  private void add(long number) {
    if (direct != null) {
      direct.number(number);
      return;
    }
    if (waiting.isEmpty() || waiting.getLast().remaining() < MAX_NUMBER_BYTES) {
      waiting.add(
          ByteBuffer.allocate(Math.min(MAX_CHUNK_BYTES, FIRST_CHUNK_BYTES * (1 + waiting.size()))));
    }
    ByteBuffer chunk = waiting.getLast();
    long rest = CodedOutputStream.encodeZigZag64(number);
    for (; rest >>> 7 != 0; rest >>>= 7) {
      chunk.put((byte) (rest | 0x80));
    }
    chunk.put((byte) rest);
  }

  private static long take(ByteBuffer chunk) {
    long zigZag = 0;
    byte next = -1;
    for (int shift = 0; next < 0; shift += 7) {
      next = chunk.get();
      zigZag |= (next & 0x7FL) << shift;
    }
    return CodedInputStream.decodeZigZag64(zigZag);
  }
}
