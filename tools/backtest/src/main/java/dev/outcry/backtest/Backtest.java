package dev.outcry.backtest;

import static dev.outcry.log.InstrumentTerms.isFunded;

import dev.outcry.client.OrderListener;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.replay.venue.Venue;
import dev.outcry.v1.Asset;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.Request;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A venue that runs a replay in two markets side by side: {@code without} the strategy, whose
 * results go to the replay, and with it. Rows with the same time form one step, which the
 * strategy's orders cannot interrupt.
 *
 * <p>The market with the strategy gets the rows of its symbol, and all rows that involve money.
 */
public final class Backtest implements Venue {
  public static final String ACCOUNT = "outcry:strategy";

  private static final long UNTIMED_STEP_NS = 1_000_000;
  private static final int MAX_STEP_ROWS = 10_000;

  private final Strategy strategy;
  private final BacktestSettings settings;
  private final boolean timed;
  private final Consumer<Fill> fills;
  private final SimulatedMarket without = new SimulatedMarket();
  private final SimulatedMarket with = new SimulatedMarket();
  private final Map<String, Instrument> inBothMarkets = new HashMap<>();
  private final BacktestFunding funding = new BacktestFunding(without.venue, with.venue);
  private @Nullable BacktestSession session;
  private long nowNs;
  private int stepRows;

  /**
   * Makes the venue to give to a replay.
   *
   * @param timed false for input without times, whose rows then run a millisecond apart
   * @param fills told of each fill as it happens
   */
  public Backtest(
      Strategy strategy, BacktestSettings settings, boolean timed, Consumer<Fill> fills) {
    this.strategy = strategy;
    this.settings = settings;
    this.timed = timed;
    this.fills = fills;
  }

  /** Ends the run at the time of the last row. Call once, after the replay. */
  public BacktestResult finish() {
    if (session == null) {
      throw new UnreadableInputException(
          settings.symbol() == null ? "there are no rows" : "no row is for " + settings.symbol());
    }
    session.runThrough(nowNs);
    return session.result();
  }

  @Override
  public void listen(OrderListener listener) {
    without.venue.listen(listener);
  }

  /** Each instrument is listed with its first row, since that may make it the strategy's. */
  @Override
  public void list(List<Asset> assets, Collection<Instrument> instruments) {
    without.venue.list(assets, List.of());
    with.venue.list(assets, List.of());
    settings.balances().forEach(funding::openStrategy);
  }

  @Override
  public Instrument listIfNew(Instrument terms) {
    String wanted = Objects.requireNonNullElse(settings.symbol(), terms.getSymbol());
    if (session != null || !terms.getSymbol().equals(wanted)) {
      if (isFunded(terms)) {
        inBothMarkets.put(terms.getSymbol(), with.venue.listIfNew(terms));
      }
      return without.venue.listIfNew(terms);
    }
    if (nowNs == 0) {
      throw new UnreadableInputException("the first row has no time, so the clock cannot start");
    }
    Instrument withFees = forStrategy(terms);
    inBothMarkets.put(wanted, withFees);
    session = new BacktestSession(strategy, withFees, settings.latency(), without, with, fills);
    session.advanceTo(nowNs);
    return without.list(withFees, events -> {});
  }

  @Override
  public void advanceTo(long timeNs) {
    if (session == null) {
      without.venue.advanceTo(timeNs);
      with.venue.advanceTo(timeNs);
    } else {
      session.runThrough(timeNs - 1);
      session.advanceTo(timeNs);
    }
    nowNs = timeNs;
    stepRows = 0;
  }

  @Override
  public void send(Request request) {
    requireNotStrategy(request.getAccount());
    if (!timed && stepRows > 0) {
      advanceTo(nowNs + UNTIMED_STEP_NS);
    }
    Instrument terms = inBothMarkets.get(request.getSymbol());
    if (terms != null) {
      funding.beforeOrder(request.getAccount(), terms);
      with.venue.send(request);
    }
    without.venue.send(request);
    if (++stepRows == MAX_STEP_ROWS && session != null) {
      stepRows = 0;
      session.runThrough(nowNs);
    }
  }

  @Override
  public void send(Movement movement, long tag) {
    requireNotStrategy(movement.getAccount());
    requireNotStrategy(movement.getToAccount());
    funding.leaveToInput();
    with.venue.submit(movement);
    without.venue.send(movement, tag);
  }

  @Override
  public void flush() {
    without.venue.flush();
  }

  @Override
  public void forEachRestingOrder(String symbol, Consumer<Order> action) {
    without.venue.forEachRestingOrder(symbol, action);
  }

  @Override
  public List<Balance> balances(String account) {
    return without.venue.balances(account);
  }

  private Instrument forStrategy(Instrument terms) {
    if (!isFunded(terms) && !settings.balances().isEmpty()) {
      throw new UnreadableInputException(
          "the strategy has a balance, but trades %s, which has no base and quote; see --symbol"
              .formatted(terms.getSymbol()));
    }
    try {
      return InstrumentTerms.complete(
          terms.toBuilder()
              .setMakerFeePpm(
                  Objects.requireNonNullElse(settings.makerFeePpm(), terms.getMakerFeePpm()))
              .setTakerFeePpm(
                  Objects.requireNonNullElse(settings.takerFeePpm(), terms.getTakerFeePpm()))
              .build());
    } catch (IllegalArgumentException e) {
      throw new UnreadableInputException(terms.getSymbol() + ": " + e.getMessage());
    }
  }

  private static void requireNotStrategy(String account) {
    if (account.equals(ACCOUNT)) {
      throw new UnreadableInputException("the account " + ACCOUNT + " is the strategy's");
    }
  }
}
