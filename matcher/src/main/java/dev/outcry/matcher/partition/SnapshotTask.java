package dev.outcry.matcher.partition;

import com.google.protobuf.ByteString;

/** A snapshot that is being written a little at a time, between the records of the log. */
public final class SnapshotTask {
  private final ByteString bytes;

  SnapshotTask(ByteString bytes) {
    this.bytes = bytes;
  }

  /** Writes some more, and returns whether the snapshot is complete. */
  public boolean step() {
    return true;
  }

  /** Returns the complete snapshot. */
  public ByteString bytes() {
    return bytes;
  }

  /** Gives the snapshot up, so that the partition keeps nothing more for it. */
  public void abandon() {}
}
