package dev.outcry.matcher.market;

import com.google.common.math.LongMath;
import dev.outcry.log.v1.Allotment;
import dev.outcry.log.v1.MemoryCommand;
import dev.outcry.log.v1.MemoryResult;
import dev.outcry.log.v1.MemoryState;
import dev.outcry.log.v1.MemoryUse;
import dev.outcry.matcher.ledger.Ledger;
import java.util.List;

/**
 * A partition's allowance of the exchange's memory budget, and what it uses.
 *
 * <p>Use is counted from the state by fixed costs, so every replica refuses the same orders. What
 * the books hold beyond that, in pools and trees, differs between replicas and changes no result.
 * It may fill the unused allowance, and is freed when orders or another partition need the room.
 *
 * <p>A restart replays each partition from its last snapshot, at its own pace. If the bytes of
 * cancelled orders went straight to another partition, it could then need both partitions' peaks at
 * once, and never recover. So they stay reserved until a later snapshot is known to be stored.
 */
public final class MemoryBudget {
  /** Orders may be moved, and new accounts may trade, until use is a sixteenth over. */
  private static final int MARGIN = 16;

  /** An eighth of a peak needs no reserve, since a replay does not hold all its snapshots. */
  private static final int UNRESERVED = 8;

  /** Far more than a request adds, so that most need not count their market afresh. */
  private static final int REQUEST_BYTES = 4096;

  private final List<InstrumentMarket> markets;
  private final Ledger ledger;
  private long marketBytes;
  private long spareBytes;
  private long allowance;
  private long total;
  private long round;
  private long peak;
  private long awaitedSnapshot;
  private long awaitedPeak;
  private boolean wantsSnapshot;

  MemoryBudget(List<InstrumentMarket> markets, Ledger ledger) {
    this.markets = markets;
    this.ledger = ledger;
  }

  private long used() {
    return marketBytes + ledger.bytes();
  }

  /** Returns whether a market, in the middle of its step, must take no more live orders. */
  boolean isFull(InstrumentMarket market) {
    return isOver(market, 0);
  }

  /** Returns whether it must not even grow in the lesser ways for which there is a margin. */
  boolean isOverMargin(InstrumentMarket market) {
    return isOver(market, allowance / MARGIN);
  }

  private boolean isOver(InstrumentMarket market, long margin) {
    long excess = used() - allowance;
    return total != 0
        && excess + (market.sequence - market.countedSequence) * REQUEST_BYTES >= margin
        && excess + market.bytes() - market.countedBytes >= margin;
  }

  /** Counts a market afresh, between its steps. */
  void count(InstrumentMarket market) {
    long bytes = market.bytes();
    marketBytes += bytes - market.countedBytes;
    market.countedBytes = bytes;
    market.countedSequence = market.sequence;
    setSpare(market, market.book.spareBytes());
    trimIfCrowded();
  }

  /** Lets a book take more spare bytes if they fit. */
  boolean take(InstrumentMarket market, long bytes) {
    if (!fits(spareBytes + bytes)) {
      return false;
    }
    setSpare(market, market.spareBytes + bytes);
    return true;
  }

  private void setSpare(InstrumentMarket market, long bytes) {
    spareBytes += bytes - market.spareBytes;
    market.spareBytes = bytes;
  }

  private boolean fits(long spare) {
    return total == 0 || spare - used() / MARGIN <= Math.max(0, allowance - used());
  }

  /** Leaves at most half of the margin, so that it is seldom needed. */
  private void trimIfCrowded() {
    if (fits(spareBytes)) {
      return;
    }
    for (InstrumentMarket market : markets) {
      if (market.spareBytes > market.countedBytes / (2 * MARGIN)) {
        market.book.trim();
        setSpare(market, 0);
      }
    }
  }

  /** Must follow each batch, from rules 2. */
  public void notePeak() {
    peak = Math.max(peak, used());
    awaitedPeak = Math.max(awaitedPeak, used());
  }

  /** Runs a command of the record that ends before this log offset. */
  public MemoryResult run(MemoryCommand command, long nextOffset) {
    MemoryResult.Builder result = MemoryResult.newBuilder().setBefore(describe());
    switch (command.getStepCase()) {
      case LOWER -> lower(command.getLower());
      case RAISE -> raise(command.getRaise());
      case TAKE_SNAPSHOT -> {
        wantsSnapshot = true;
        if (awaitedSnapshot == 0) {
          awaitedSnapshot = nextOffset;
          awaitedPeak = used();
        }
      }
      case STORED_SNAPSHOT -> {
        if (awaitedSnapshot != 0 && command.getStoredSnapshot() >= awaitedSnapshot) {
          awaitedSnapshot = 0;
          peak = awaitedPeak;
        }
      }
      case STEP_NOT_SET -> {}
    }
    return result.setAfter(describe()).build();
  }

  private void lower(Allotment terms) {
    if (terms.getRound() >= round && terms.getTotalBytes() > 0 && terms.getBytes() >= 0) {
      allowance = Math.min(total == 0 ? Long.MAX_VALUE : allowance, terms.getBytes());
      total = terms.getTotalBytes();
      round = terms.getRound();
      trimIfCrowded();
    }
  }

  private void raise(Allotment terms) {
    if (terms.getRound() == round && terms.getBytes() > 0) {
      allowance = LongMath.saturatedAdd(allowance, terms.getBytes());
    }
  }

  /** Returns whether a command has asked for a snapshot point since the last call. */
  public boolean takeSnapshotRequest() {
    boolean wanted = wantsSnapshot;
    wantsSnapshot = false;
    return wanted;
  }

  public MemoryUse describe() {
    return MemoryUse.newBuilder()
        .setUsedBytes(used())
        .setReservedBytes(Math.max(used(), peak - peak / UNRESERVED))
        .setAllowanceBytes(allowance)
        .setTotalBytes(total)
        .setRound(round)
        .setAwaitedSnapshot(awaitedSnapshot)
        .build();
  }

  public MemoryState save() {
    return MemoryState.newBuilder()
        .setUse(describe())
        .setPeakBytes(peak)
        .setAwaitedPeakBytes(awaitedPeak)
        .build();
  }

  public void restore(MemoryState saved) {
    allowance = saved.getUse().getAllowanceBytes();
    total = saved.getUse().getTotalBytes();
    round = saved.getUse().getRound();
    awaitedSnapshot = saved.getUse().getAwaitedSnapshot();
    peak = saved.getPeakBytes();
    awaitedPeak = saved.getAwaitedPeakBytes();
  }
}
