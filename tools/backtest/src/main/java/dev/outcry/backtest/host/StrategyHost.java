package dev.outcry.backtest.host;

import static java.util.Objects.requireNonNull;

import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.client.Units;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.replay.strategy.Trader;
import dev.outcry.replay.strategy.Trader.OpenOrder;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import dev.outcry.v1.Trade;
import dev.outcry.wire.Printable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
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
  private final Instrument terms;
  private final Units units;
  private final Blotter blotter;
  private final Trader trader = new HostedTrader();
  private KnownDepth depth = KnownDepth.of(List.of(), List.of());
  private long nowNs;
  private long wakeAtNs = NEVER;
  private boolean running;

  public StrategyHost(Strategy strategy, Config config, Consumer<Request> exchange) {
    this.strategy = strategy;
    terms = config.terms();
    units = Units.of(terms);
    blotter = new Blotter(config, exchange);
  }

  /** Sets the time of the calls that follow. */
  public void advanceTo(long timeNs) {
    nowNs = Math.max(nowNs, timeNs);
  }

  /** When {@link #wake} is due, or {@link #NEVER}. */
  public long wakeAtNs() {
    return running ? wakeAtNs : NEVER;
  }

  public void wake() {
    wakeAtNs = NEVER;
    call("onTimer", () -> strategy.onTimer(trader));
  }

  /** Starts the strategy. It gets no callbacks before this. */
  public void start(KnownDepth first) {
    depth = first;
    running = true;
    call("onStart", () -> strategy.onStart(trader));
  }

  public void onBook(KnownDepth latest) {
    depth = latest;
    call("onBook", () -> strategy.onBook(trader));
  }

  public void onTrade(Trade trade) {
    BigDecimal price = units.price(trade.getPrice());
    BigDecimal quantity = units.quantity(trade.getQuantity());
    call("onTrade", () -> strategy.onTrade(trader, price, quantity, trade.getAggressor()));
  }

  /** Takes a report for the strategy's account and instrument. */
  public void onReport(Report report) {
    Fill fill = fillOf(report);
    long id = report.getOrder().getOrderId();
    blotter.updatePrice(report.getOrder());
    if (fill != null) {
      blotter.applyFill(fill);
      call("onFill", () -> strategy.onFill(trader, fill));
    } else if (report.getType() == ReportType.REPORT_TYPE_ENDED && blotter.remove(id)) {
      call("onOrderEnd", () -> strategy.onOrderEnd(trader, id));
    }
  }

  public void onOutcome(Outcome outcome) {
    if (isOrderRejection(outcome) && blotter.remove(outcome.getTag())) {
      RejectReason reason = outcome.getRejectReason();
      call("onReject", () -> strategy.onReject(trader, outcome.getTag(), reason));
    }
  }

  /** Tells whether to report a rejection. A cancel or a change that came too late is not one. */
  public static boolean isOrderRejection(Outcome outcome) {
    return outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED
        && outcome.getRejectReason() != RejectReason.REJECT_REASON_UNKNOWN_ORDER
        && outcome.getTag() != Blotter.CANCEL_TAG;
  }

  /** Returns the strategy's fill in a report, or null. Call it before {@link #onReport}. */
  public @Nullable Fill fillOf(Report report) {
    return blotter.fillOf(report);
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
    return running;
  }

  private void call(String method, Runnable call) {
    if (running) {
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

  private final class HostedTrader implements Trader {
    @Override
    public Instant now() {
      return Instant.EPOCH.plusNanos(nowNs);
    }

    @Override
    public BigDecimal tick() {
      return units.price(terms.getTick());
    }

    @Override
    public BigDecimal lot() {
      return units.quantity(terms.getLot());
    }

    @Override
    public BigDecimal minQuantity() {
      return inLots(units.quantity(terms.getMinQuantity()), RoundingMode.UP).max(lot());
    }

    @Override
    public Optional<BigDecimal> maxQuantity(BigDecimal price) {
      List<BigDecimal> limits = new ArrayList<>();
      if (terms.getMaxQuantity() > 0) {
        limits.add(units.quantity(terms.getMaxQuantity()));
      }
      if (terms.getMaxNotional() > 0 && price.signum() != 0) {
        BigDecimal notional = units.notional(terms.getMaxNotional());
        limits.add(notional.divide(price.abs(), units.quantityScale(), RoundingMode.DOWN));
      }
      return limits.stream()
          .min(BigDecimal::compareTo)
          .map(most -> inLots(most, RoundingMode.DOWN));
    }

    @Override
    public List<PriceLevel> bids(int levels) {
      return depth.bids().apply(Math.min(levels, MAX_LEVELS));
    }

    @Override
    public List<PriceLevel> asks(int levels) {
      return depth.asks().apply(Math.min(levels, MAX_LEVELS));
    }

    @Override
    public BigDecimal position() {
      return blotter.position();
    }

    @Override
    public List<OpenOrder> orders() {
      return blotter.orders();
    }

    @Override
    public long limit(Side side, BigDecimal quantity, BigDecimal price) {
      return place(side, quantity, requireNonNull(price, "price"), TimeInForce.TIME_IN_FORCE_GTC);
    }

    @Override
    public long immediate(Side side, BigDecimal quantity, BigDecimal price) {
      return place(side, quantity, requireNonNull(price, "price"), TimeInForce.TIME_IN_FORCE_IOC);
    }

    @Override
    public long market(Side side, BigDecimal quantity) {
      return place(side, quantity, null, TimeInForce.TIME_IN_FORCE_IOC);
    }

    @Override
    public void reprice(long orderId, BigDecimal price) {
      if (running) {
        blotter.reprice(orderId, price);
      }
    }

    @Override
    public void cancel(long orderId) {
      blotter.cancel(orderId);
    }

    @Override
    public void wakeAfter(Duration delay) {
      if (delay.isNegative() || delay.isZero()) {
        throw new IllegalArgumentException("the delay must be positive");
      }
      wakeAtNs =
          delay.compareTo(Duration.ofNanos(NEVER - nowNs)) < 0 ? nowNs + delay.toNanos() : NEVER;
    }

    @Override
    public void stop() {
      cancelAll();
      running = false;
    }

    private BigDecimal inLots(BigDecimal quantity, RoundingMode rounding) {
      return quantity.divide(lot(), 0, rounding).multiply(lot());
    }

    private long place(Side side, BigDecimal size, @Nullable BigDecimal price, TimeInForce life) {
      if (!running) {
        throw new IllegalStateException("the strategy has stopped");
      }
      return blotter.place(side, size, price, life, depth.mid());
    }
  }
}
