package dev.outcry.binance;

import dev.outcry.client.LocalBook.PriceLevel;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One snapshot, and the updates that have followed it without a gap. */
final class DepthBook {
  /** What became of an update. */
  enum Step {
    APPLIED,
    STALE,
    GAP
  }

  private final SideLevels bids;
  private final SideLevels asks;
  private long lastId;

  /** A side with {@code snapshotLevels} levels was cut short, so what lies past it is unknown. */
  DepthBook(StreamMessage.Depth snapshot, int snapshotLevels) {
    bids = new SideLevels(Comparator.reverseOrder(), snapshot.bids(), snapshotLevels);
    asks = new SideLevels(Comparator.naturalOrder(), snapshot.asks(), snapshotLevels);
    lastId = snapshot.lastId();
  }

  Step apply(StreamMessage.Depth update) {
    if (update.lastId() <= lastId) {
      return Step.STALE;
    }
    if (isGapBefore(update)) {
      return Step.GAP;
    }
    update.bids().forEach(bids::set);
    update.asks().forEach(asks::set);
    lastId = update.lastId();
    return Step.APPLIED;
  }

  boolean isGapBefore(StreamMessage.Depth update) {
    return update.firstId() - 1 > lastId;
  }

  /** Tells whether this many best levels are known. Prices can move beyond the snapshot. */
  boolean knows(int levels) {
    return bids.knows(levels) && asks.knows(levels);
  }

  long lastId() {
    return lastId;
  }

  List<PriceLevel> bids(int levels) {
    return bids.best(levels);
  }

  List<PriceLevel> asks(int levels) {
    return asks.best(levels);
  }

  private static final class SideLevels {
    private final Comparator<BigDecimal> bestFirst;
    private final NavigableMap<BigDecimal, PriceLevel> byPrice;
    private final int maxLevels;

    /** The worst price up to which no level is missing, or null if none is missing at all. */
    private @Nullable BigDecimal horizon;

    SideLevels(Comparator<BigDecimal> bestFirst, List<PriceLevel> snapshot, int snapshotLevels) {
      this.bestFirst = bestFirst;
      byPrice = new TreeMap<>(bestFirst);
      maxLevels = 2 * snapshotLevels;
      snapshot.forEach(this::set);
      if (byPrice.size() >= snapshotLevels) {
        horizon = byPrice.lastKey();
      }
    }

    void set(PriceLevel level) {
      if (level.quantity().signum() == 0) {
        byPrice.remove(level.price());
      } else if (horizon == null || bestFirst.compare(level.price(), horizon) <= 0) {
        byPrice.put(level.price(), level);
      }
      if (byPrice.size() > maxLevels) {
        byPrice.pollLastEntry();
        horizon = byPrice.lastKey();
      }
    }

    boolean knows(int levels) {
      return horizon == null || byPrice.size() >= levels;
    }

    List<PriceLevel> best(int levels) {
      return byPrice.values().stream().limit(levels).toList();
    }
  }
}
