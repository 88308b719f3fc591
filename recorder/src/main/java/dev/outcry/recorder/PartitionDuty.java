package dev.outcry.recorder;

import org.jspecify.annotations.Nullable;

/** A partition that this recorder owns: waiting to be loaded, loading, or being recorded. */
final class PartitionDuty {
  final int partition;

  /** Null until it is loaded. */
  @Nullable PartitionRecording recording;

  boolean loading;

  /** When to load it, on the monotonic clock. */
  long loadAtNs;

  /** The offset that the database is known to have reached. */
  @Nullable Long committed;

  /** Where the database stood at the latest load, and at the latest that ended in a failure. */
  long loadedFrom;

  long failedFrom = -1;

  /** The record that the latest failure found missing from the log, if that was its cause. */
  String missed = "";

  /** Why it is not being recorded, apart from the database being down. Empty if it is. */
  String fault = "";

  PartitionDuty(int partition, long loadAtNs) {
    this.partition = partition;
    this.loadAtNs = loadAtNs;
  }

  /** Drops what has been replayed and not written. The next load starts from the database. */
  void unload(long loadAgainAtNs) {
    recording = null;
    committed = null;
    loading = false;
    loadAtNs = loadAgainAtNs;
  }

  int waitingRows() {
    return recording == null ? 0 : recording.waitingRows();
  }

  boolean hasBatch() {
    return recording != null && recording.hasBatch();
  }
}
