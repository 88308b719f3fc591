package dev.outcry.replay.run;

import dev.outcry.client.OrderListener;
import dev.outcry.replay.run.ReplayListener.RestingOrder;
import dev.outcry.replay.run.ReplayListener.Trade;
import dev.outcry.v1.Order;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.Report;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts results back in the order of the rows.
 *
 * <p>A replay's output must be the same on one partition or many, but symbols on different
 * partitions answer in any order. So each row takes the next slot of a ring, and the slot's number
 * is its request's tag. A row is reported, with its trades, only once it and every row before it
 * have their outcomes. A trade that no row caused follows the last row entered.
 *
 * <p>The venue's thread only stores results here. The replay's thread prints them, outside the
 * lock, so that a slow reader of the output cannot stall the order stream.
 */
final class ReorderBuffer implements OrderListener {
  private static final int CAPACITY = 1 << 17;

  private final @Nullable PendingRow[] ring = new PendingRow[CAPACITY];
  private final Map<String, TradeAssembler> assemblers = new HashMap<>();
  private final List<Trade> unattributed = new ArrayList<>();
  private final Consumer<Trade> afterLastRow = this::addAfterLastRow;
  private long entered;
  private long reported;
  private long lastEnteredLine;
  private long lastReportedLine;

  synchronized void follow(TradeAssembler assembler) {
    assemblers.put(assembler.symbol, assembler);
  }

  /** Adds the next row, and returns the tag for its request. The buffer must not be full. */
  synchronized long enter(PendingRow pending) {
    if (pending.outcome == null && pending.assembler != null) {
      pending.assembler.onSent(pending);
    }
    ring[(int) (entered % CAPACITY)] = pending;
    lastEnteredLine = pending.line;
    return entered++;
  }

  synchronized boolean isFull() {
    return entered - reported == CAPACITY;
  }

  @Override
  public synchronized void onReport(Report report) {
    TradeAssembler assembler = assemblers.get(report.getOrder().getSymbol());
    if (assembler != null) {
      assembler.onReport(report, afterLastRow);
    }
  }

  @Override
  public synchronized void onOutcome(Outcome outcome) {
    PendingRow pending = at(outcome.getTag());
    if (pending.assembler != null) {
      pending.assembler.onOutcome(pending, outcome.getSequence(), pending.trades::add);
    }
    pending.outcome = outcome.getRejectReason();
  }

  /** Reports the rows that have their outcomes, up to the first one that does not. */
  void report(ReplayListener results) {
    List<Trade> trades;
    List<PendingRow> settled = new ArrayList<>();
    synchronized (this) {
      trades = List.copyOf(unattributed);
      unattributed.clear();
      for (; reported < entered && at(reported).outcome != null; reported++) {
        settled.add(at(reported));
        lastReportedLine = at(reported).line;
        ring[(int) (reported % CAPACITY)] = null;
      }
    }
    trades.forEach(results::onTrade);
    settled.forEach(pending -> pending.reportTo(results));
  }

  synchronized Progress progress() {
    return new Progress(reported, lastReportedLine, entered - reported, lastEnteredLine);
  }

  synchronized RestingOrder describe(TradeAssembler assembler, Order order) {
    return assembler.describe(order);
  }

  private void addAfterLastRow(Trade trade) {
    List<Trade> trades = reported < entered ? at(entered - 1).trades : unattributed;
    trades.add(trade);
  }

  private PendingRow at(long tag) {
    return Objects.requireNonNull(ring[(int) (tag % CAPACITY)], "an outcome for no request");
  }
}
