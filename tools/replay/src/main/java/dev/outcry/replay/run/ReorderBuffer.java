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
 * Puts results back in the order of the rows. Symbols on different partitions answer at their own
 * pace, and the output must not show it. The venue's thread only files results here; printing is
 * left to the replay's thread, so that a slow reader of the output cannot stall the stream.
 */
final class ReorderBuffer implements OrderListener {
  private static final int CAPACITY = 1 << 17;

  private final @Nullable PendingRow[] ring = new PendingRow[CAPACITY];
  private final Map<String, TradeAssembler> markets = new HashMap<>();
  private final List<Trade> unprompted = new ArrayList<>();
  private final Consumer<Trade> afterLastRow = this::addAfterLastRow;
  private long entered;
  private long reported;
  private long lastEnteredLine;
  private long lastReportedLine;

  synchronized void follow(TradeAssembler market) {
    markets.put(market.symbol(), market);
  }

  /** Takes the next row, which must leave room for it, and returns the tag for its request. */
  synchronized long enter(PendingRow command) {
    if (!command.isSettled()) {
      command.market.onSent(command);
    }
    ring[(int) (entered % CAPACITY)] = command;
    lastEnteredLine = command.line;
    return entered++;
  }

  synchronized boolean isFull() {
    return entered - reported == CAPACITY;
  }

  @Override
  public synchronized void onReport(Report report) {
    TradeAssembler market = markets.get(report.getOrder().getSymbol());
    if (market != null) {
      market.onReport(report, afterLastRow);
    }
  }

  @Override
  public synchronized void onOutcome(Outcome outcome) {
    PendingRow command = at(outcome.getTag());
    command.market.onOutcome(command, outcome.getSequence(), command::add);
    command.settle(outcome.getRejectReason());
  }

  /** Tells of every row that is settled and has none unsettled before it. */
  void report(ReplayListener results) {
    List<Trade> trades;
    List<PendingRow> settled = new ArrayList<>();
    synchronized (this) {
      trades = List.copyOf(unprompted);
      unprompted.clear();
      for (; reported < entered && at(reported).isSettled(); reported++) {
        settled.add(at(reported));
        lastReportedLine = at(reported).line;
        ring[(int) (reported % CAPACITY)] = null;
      }
    }
    trades.forEach(results::onTrade);
    settled.forEach(command -> command.tell(results));
  }

  synchronized Progress progress() {
    return new Progress(reported, lastReportedLine, entered - reported, lastEnteredLine);
  }

  synchronized RestingOrder describe(TradeAssembler market, Order order) {
    return market.describe(order);
  }

  private void addAfterLastRow(Trade trade) {
    if (reported < entered) {
      at(entered - 1).add(trade);
    } else {
      unprompted.add(trade);
    }
  }

  private PendingRow at(long tag) {
    return Objects.requireNonNull(ring[(int) (tag % CAPACITY)], "an outcome for no request");
  }
}
