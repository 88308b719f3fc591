package dev.outcry.matcher.partition;

import dev.outcry.log.v1.EventHeader;

/**
 * Takes a partition's event records as they are made. It may only ask the partition about cursors.
 */
@FunctionalInterface
public interface EventSink {
  void accept(EventHeader header, EncodedBatch batch);

  /** Reports a command that every replica skips, with its record's offset and the cause. */
  default void skipped(long offset, String cause) {}
}
