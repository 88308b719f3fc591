package dev.outcry.matcher.node;

import dev.outcry.matcher.link.KeptEvents.Event;
import java.util.Collection;
import java.util.function.BiPredicate;

/** The memory that a node's replicas share for their latest events. A busy one may use it all. */
final class EventMemory {
  /** One record of the log can make any number of events, so they are passed on as they come. */
  private static final long PASS_ON_BYTES = 128 << 10;

  private final long capacityBytes;
  private final Collection<ReplicaManager> managers;
  private final Runnable passOn;

  /** It can be too high, since nothing is taken off for a replica that has been dropped. */
  private long usedBytes;

  private long addedBytes;
  private long passedOnBytes;

  EventMemory(long capacityBytes, Collection<ReplicaManager> managers, Runnable passOn) {
    this.capacityBytes = capacityBytes;
    this.managers = managers;
    this.passOn = passOn;
  }

  /** Counts a new event, and makes room. */
  void added(long bytes) {
    addedBytes += bytes;
    usedBytes += bytes;
    if (addedBytes - passedOnBytes >= PASS_ON_BYTES) {
      passedOnBytes = addedBytes;
      passOn.run();
    }
    if (usedBytes > capacityBytes) {
      usedBytes = managers.stream().mapToLong(ReplicaManager::keptBytes).sum();
      // Freeing a sixteenth at once keeps this rare. What is least likely to be needed goes first.
      long target = capacityBytes * 15 / 16;
      drop(target, (manager, event) -> !manager.isWarm() && !manager.mustWrite(event));
      drop(
          target,
          (manager, event) -> event.serial() < addedBytes - target && !manager.mustWrite(event));
      drop(target, (manager, event) -> !manager.mustWrite(event));
      drop(capacityBytes, (manager, event) -> true);
    }
  }

  private void drop(long target, BiPredicate<ReplicaManager, Event> mayGo) {
    for (ReplicaManager manager : managers) {
      Replica replica = manager.replica();
      while (usedBytes > target
          && replica != null
          && replica.events().bytes() > 0
          && mayGo.test(manager, replica.events().get(replica.events().first()))) {
        usedBytes -= replica.dropEvent();
      }
    }
  }

  /** Returns the size of all events so far, which orders those of different partitions by age. */
  long addedBytes() {
    return addedBytes;
  }

  /** Returns how far all partitions' events together may run ahead of Kafka. */
  long unwrittenLimit() {
    return capacityBytes / 2;
  }
}
