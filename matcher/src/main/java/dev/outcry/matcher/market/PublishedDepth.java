package dev.outcry.matcher.market;

import dev.outcry.book.OrderBook;
import dev.outcry.book.Side;
import dev.outcry.log.v1.DepthState;
import dev.outcry.wire.BookChecksum;

/** The sequence numbers and checksum of a market's feeds, and when its next snapshot is due. */
final class PublishedDepth {
  private static final long CHANGED_SNAPSHOT_NS = 30 * TradingCalendar.SECOND_NS;
  private static final long IDLE_SNAPSHOT_NS = 3_600 * TradingCalendar.SECOND_NS;
  private static final long SNAPSHOT_NS_PER_LEVEL = 1_000_000;

  long sequence;
  long queueSequence;
  long checksum;

  /** Holds the facts of the last snapshot, and takes the sequence numbers on saving. */
  private final DepthState.Builder state;

  PublishedDepth(DepthState saved, OrderBook book) {
    sequence = saved.getSequence();
    queueSequence = saved.getQueueSequence();
    state = saved.toBuilder();
    for (Side side : Side.values()) {
      book.levels(
          side,
          (price, quantity, orders) -> {
            checksum += BookChecksum.of(side == Side.BUY, price, quantity, orders);
            return true;
          });
    }
  }

  void snapshotTaken(long timeNs, int levels) {
    state.setSnapshotSequence(sequence).setSnapshotAtNs(timeNs).setSnapshotLevels(levels);
  }

  /** A huge book waits longer, so that a trickle of changes cannot keep the partition busy. */
  long snapshotDueNs() {
    long waitNs =
        sequence == state.getSnapshotSequence()
            ? IDLE_SNAPSHOT_NS
            : Math.max(CHANGED_SNAPSHOT_NS, state.getSnapshotLevels() * SNAPSHOT_NS_PER_LEVEL);
    return state.getSnapshotAtNs() + Math.min(waitNs, IDLE_SNAPSHOT_NS);
  }

  DepthState save() {
    return state.setSequence(sequence).setQueueSequence(queueSequence).build();
  }
}
