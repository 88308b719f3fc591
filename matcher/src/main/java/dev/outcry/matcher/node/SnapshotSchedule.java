package dev.outcry.matcher.node;

import dev.outcry.matcher.partition.Partition;
import dev.outcry.matcher.partition.SnapshotTask;
import org.jspecify.annotations.Nullable;

/** Decides when a replica takes a snapshot, and holds that until it may be stored. */
final class SnapshotSchedule {
  private record Unsaved(SnapshotTask task, long logOffset, long logBytes, long nextEvent) {}

  private final RetentionPolicy retention;
  private LogMark last = LogMark.BEGINNING;
  private long lastBytes;
  private @Nullable Unsaved unsaved;
  private boolean complete;

  SnapshotSchedule(RetentionPolicy retention) {
    this.retention = retention;
  }

  void startFrom(LogMark mark, Snapshot restored) {
    last = mark;
    lastBytes = restored.bytes().size();
  }

  /** Starts a snapshot, if one is due after the record that has just been applied. */
  void applied(Partition state, LogMark mark, boolean snapshotPoint, boolean saves) {
    if (snapshotPoint || retention.wantsSnapshot(last, lastBytes, mark)) {
      last = mark;
      // A waiting snapshot is not replaced by a newer one, or slow feeds might never release any.
      if (saves && unsaved == null) {
        unsaved =
            new Unsaved(state.beginSave(), state.nextOffset(), mark.bytes(), state.nextEvent());
        complete = false;
      }
    }
  }

  /** Writes a little of the snapshot that is under way, and returns whether more is left. */
  boolean step() {
    if (unsaved == null || complete) {
      return false;
    }
    complete = unsaved.task.step();
    return !complete;
  }

  /**
   * Hands over a snapshot to store, but only once the feeds have passed it. Every event before a
   * stored snapshot is then safely in Kafka, so a restart can begin there and lose nothing.
   */
  @Nullable Snapshot release(long eventsFed) {
    if (unsaved == null || !complete || eventsFed < unsaved.nextEvent) {
      return null;
    }
    Snapshot snapshot = new Snapshot(unsaved.logOffset, unsaved.task.bytes(), unsaved.logBytes);
    lastBytes = snapshot.bytes().size();
    unsaved = null;
    return snapshot;
  }

  void abandon() {
    if (unsaved != null) {
      unsaved.task.abandon();
      unsaved = null;
    }
  }
}
