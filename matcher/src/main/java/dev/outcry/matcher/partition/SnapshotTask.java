package dev.outcry.matcher.partition;

import com.google.protobuf.ByteString;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotWriter;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot that is being written a little at a time, between the records of the log. Its bytes
 * are those of the state when it began.
 */
public final class SnapshotTask {
  // A step ends at either limit, within about a millisecond.
  private static final int PIECES_A_STEP = 1000;
  private static final int BYTES_A_STEP = 32 << 10;

  private final ByteString.Output latest = ByteString.newOutput();
  private final SnapshotWriter out = new SnapshotWriter(latest);
  private final Runnable thaw;
  private @Nullable FrozenState state;
  private ByteString bytes = ByteString.EMPTY;
  private boolean complete;

  SnapshotTask(FrozenState state, Runnable thaw) {
    this.state = state;
    this.thaw = thaw;
  }

  /** Writes some more, and returns whether the snapshot is complete. */
  public boolean step() {
    return step(PIECES_A_STEP);
  }

  boolean step(int pieces) {
    if (complete) {
      return true;
    }
    if (state == null) {
      throw new IllegalStateException("the snapshot was abandoned");
    }
    int start = out.written();
    for (int i = 0; i < pieces && out.written() - start < BYTES_A_STEP && !complete; i++) {
      complete = state.writeNext(out);
    }
    if (complete) {
      out.finish();
      abandon();
    }
    // Small pieces, joined without copying, spare the heap one large array and its growth.
    bytes = bytes.concat(latest.toByteString());
    latest.reset();
    return complete;
  }

  /** Takes all the steps that are left, and returns the snapshot. */
  public ByteString finish() {
    while (!complete) {
      step();
    }
    return bytes;
  }

  /** Returns the complete snapshot. */
  public ByteString bytes() {
    if (!complete) {
      throw new IllegalStateException("the snapshot is not complete");
    }
    return bytes;
  }

  /** Gives the snapshot up, so that the partition keeps nothing more for it. */
  public void abandon() {
    if (state != null) {
      state = null;
      thaw.run();
    }
  }
}
