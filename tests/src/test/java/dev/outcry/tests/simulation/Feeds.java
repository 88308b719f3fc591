package dev.outcry.tests.simulation;

import com.google.protobuf.ByteString;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.matcher.node.FeedCopier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Drives one partition's {@link FeedCopier} through transactions that a later writer fences. */
final class Feeds {
  private final World world;
  private final Log events;
  private final Store.Shelf shelf;
  private final Replay replay;
  private final int partition;
  private final Runnable confirmOwnership;
  private final List<Store.FeedRecord> transaction = new ArrayList<>();
  private @Nullable FeedCopier copier;
  private int epoch;
  private long offset;
  private boolean advanced;
  private long eventsFed;

  Feeds(World world, Store store, Replay replay, int partition, Runnable confirmOwnership) {
    this.world = world;
    this.replay = replay;
    this.partition = partition;
    this.confirmOwnership = confirmOwnership;
    events = store.events;
    shelf = store.shelves.get(partition);
  }

  void setOwned(boolean owned) {
    if (!owned) {
      copier = null;
    } else if (copier == null) {
      epoch = ++shelf.transactionEpoch;
      offset = shelf.committedProgress.getOffset();
      transaction.clear();
      copier =
          new FeedCopier(
              shelf.committedProgress,
              (feed, symbol, value) ->
                  transaction.add(
                      new Store.FeedRecord(
                          feed,
                          new String(symbol, StandardCharsets.UTF_8),
                          ByteString.copyFrom(value))));
    }
  }

  long eventsFed() {
    return eventsFed;
  }

  void step() {
    FeedCopier current = copier;
    if (current == null) {
      return;
    }
    events.fetch(
        world,
        partition,
        offset,
        (at, key, value) -> {
          current.read(at, key, value);
          offset = at + 1;
          advanced = true;
        });
    if (advanced && world.chance(0.3) && !commit(current.progress())) {
      copier = null;
      confirmOwnership.run();
    }
  }

  /** Returns whether the writer knows that it has committed. */
  private boolean commit(EventPosition progress) {
    advanced = false;
    boolean fenced = epoch != shelf.transactionEpoch;
    world.countIf(fenced, Fault.FEED_FENCED);
    if (fenced) {
      return false;
    }
    shelf.lastProgress = progress;
    if (world.strikes(Fault.FEED_ABORTED, 0.03)) {
      return false;
    }
    replay.fed(shelf.feeds.size(), transaction);
    shelf.feeds.addAll(transaction);
    shelf.committedProgress = progress;
    transaction.clear();
    if (world.strikes(Fault.FEED_UNCERTAIN, 0.03)) {
      return false;
    }
    eventsFed = progress.getNextNumber();
    return true;
  }
}
