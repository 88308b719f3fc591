package dev.outcry.matcher.node;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** The memory that a node's replicas share for their latest events. A busy one may use it all. */
final class EventMemory {
  private final long capacityBytes;
  private final Supplier<List<Replica>> replicas;

  /** It can be too high, since nothing is taken off for a replica that has been dropped. */
  private long usedBytes;

  private long addedBytes;

  EventMemory(long capacityBytes, Supplier<List<Replica>> replicas) {
    this.capacityBytes = capacityBytes;
    this.replicas = replicas;
  }

  /** Counts a new event, and makes room at the cost of the replicas that keep most. */
  void added(long bytes) {
    addedBytes += bytes;
    usedBytes += bytes;
    if (usedBytes <= capacityBytes) {
      return;
    }
    List<Replica> all = replicas.get();
    usedBytes = all.stream().mapToLong(replica -> replica.events().bytes()).sum();
    while (usedBytes > capacityBytes) {
      Replica largest =
          Collections.max(all, Comparator.comparingLong(replica -> replica.events().bytes()));
      // Freeing a sixteenth at once keeps this search rare.
      long target = largest.events().bytes() * 15 / 16;
      while (largest.events().bytes() > target) {
        usedBytes -= largest.dropEvent();
      }
    }
  }

  /** Returns the size of all events so far. */
  long addedBytes() {
    return addedBytes;
  }

  /** Returns how far all partitions' events together may run ahead of Kafka. */
  long unwrittenLimit() {
    return capacityBytes / 2;
  }
}
