package dev.outcry.backtest.host;

import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import dev.outcry.v1.Trade;
import dev.outcry.wire.Printable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes an exchange's events to a strategy, and its requests back. It has no clock or thread of
 * its own, so a strategy runs on the same code in a backtest and live.
 */
public final class StrategyHost {
  /** The instrument and account to trade, and the first order id, which must be positive. */
  public record Config(Instrument terms, String account, long firstOrderId) {}

  public static final long NEVER = Long.MAX_VALUE;

  private final Strategy strategy;
  private final HostedTrader trader;

  public StrategyHost(Strategy strategy, Config config, Consumer<Request> exchange) {
    this.strategy = strategy;
    trader = new HostedTrader(config, exchange);
  }

  /** Sets the time of the calls that follow. */
  public void advanceTo(long timeNs) {
    trader.nowNs = Math.max(trader.nowNs, timeNs);
  }

  /** When {@link #wake} is due, or {@link #NEVER}. */
  public long wakeAtNs() {
    return trader.running ? trader.wakeAtNs : NEVER;
  }

  public void wake() {
    trader.wakeAtNs = NEVER;
    call("onTimer", () -> strategy.onTimer(trader));
  }

  /** Starts the strategy. It gets no callbacks before this. */
  public void start(KnownDepth first) {
    trader.depth = first;
    trader.running = true;
    call("onStart", () -> strategy.onStart(trader));
  }

  public void onBook(KnownDepth latest) {
    trader.depth = latest;
    call("onBook", () -> strategy.onBook(trader));
  }

  /** Takes all that the strategy's account has now. */
  public void onBalances(List<Balance> balances) {
    trader.balances = balances;
  }

  public void onTrade(Trade trade) {
    BigDecimal price = trader.units.price(trade.getPrice());
    BigDecimal quantity = trader.units.quantity(trade.getQuantity());
    call("onTrade", () -> strategy.onTrade(trader, price, quantity, trade.getAggressor()));
  }

  /** Takes a report for the strategy's account and instrument. */
  public void onReport(Report report) {
    Fill fill = trader.apply(report);
    long id = report.getOrder().getOrderId();
    if (fill != null) {
      call("onFill", () -> strategy.onFill(trader, fill));
    } else if (report.getType() == ReportType.REPORT_TYPE_ENDED && trader.remove(id)) {
      call("onOrderEnd", () -> strategy.onOrderEnd(trader, id));
    }
  }

  public void onOutcome(Outcome outcome) {
    if (isOrderRejection(outcome) && trader.remove(outcome.getTag())) {
      RejectReason reason = outcome.getRejectReason();
      call("onReject", () -> strategy.onReject(trader, outcome.getTag(), reason));
    }
  }

  /** Tells whether to report a rejection. A cancel or a change that came too late is not one. */
  public static boolean isOrderRejection(Outcome outcome) {
    return outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED
        && outcome.getRejectReason() != RejectReason.REJECT_REASON_UNKNOWN_ORDER
        && outcome.getTag() != HostedTrader.CANCEL_TAG;
  }

  /** Returns the strategy's fill in a report, or null. Call it before {@link #onReport}. */
  public @Nullable Fill fillOf(Report report) {
    return trader.fillOf(report);
  }

  /** Returns the work that the strategy left undone. Call it after the last report. */
  public Optional<String> unfinished() {
    return guard("unfinished", () -> strategy.unfinished(trader).map(Printable::escape));
  }

  /** Cancels the strategy's orders. Later reports still count towards its position. */
  public void stop() {
    trader.stop();
  }

  boolean isRunning() {
    return trader.running;
  }

  private void call(String method, Runnable call) {
    if (trader.running) {
      guard(method, Executors.callable(call));
    }
  }

  private <T> T guard(String method, Callable<T> call) {
    try {
      return call.call();
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw new StrategyException(strategy.getClass(), "in " + method + " at " + trader.now(), e);
    }
  }
}
