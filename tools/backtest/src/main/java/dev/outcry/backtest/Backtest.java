package dev.outcry.backtest;

import dev.outcry.client.OrderListener;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Strategy;
import dev.outcry.replay.venue.Venue;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.Request;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A venue that runs a replay in two markets side by side: {@code without} the strategy, whose
 * results go to the replay, and with it. Rows with the same time form one step, which the
 * strategy's orders cannot interrupt.
 */
public final class Backtest implements Venue {
  private static final long UNTIMED_STEP_NS = 1_000_000;
  private static final int MAX_STEP_ROWS = 10_000;

  private final Strategy strategy;
  private final BacktestSettings settings;
  private final boolean timed;
  private final Consumer<Fill> fills;
  private final SimulatedMarket without = new SimulatedMarket(events -> {});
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

  @Override
  public Instrument listIfNew(Instrument terms) {
    String wanted = Objects.requireNonNullElse(settings.symbol(), terms.getSymbol());
    if (session != null || !terms.getSymbol().equals(wanted)) {
      return without.venue.listIfNew(terms);
    }
    if (nowNs == 0) {
      throw new UnreadableInputException("the first row has no time, so the clock cannot start");
    }
    Instrument withFees =
        terms.toBuilder()
            .setMakerFeePpm(settings.makerFeePpm())
            .setTakerFeePpm(settings.takerFeePpm())
            .build();
    session = new BacktestSession(strategy, withFees, settings.latency(), without, fills);
    session.advanceTo(nowNs);
    return without.list(terms);
  }

  @Override
  public void advanceTo(long timeNs) {
    if (session == null) {
      without.venue.advanceTo(timeNs);
    } else {
      session.runThrough(timeNs - 1);
      session.advanceTo(timeNs);
    }
    nowNs = timeNs;
    stepRows = 0;
  }

  @Override
  public void send(Request request) {
    if (request.getAccount().equals(BacktestSession.ACCOUNT)) {
      throw new UnreadableInputException(
          "the account " + BacktestSession.ACCOUNT + " is the strategy's");
    }
    if (!timed && stepRows > 0) {
      advanceTo(nowNs + UNTIMED_STEP_NS);
    }
    without.venue.send(request);
    stepRows++;
    if (session != null) {
      session.send(request);
      if (stepRows == MAX_STEP_ROWS) {
        stepRows = 0;
        session.runThrough(nowNs);
      }
    }
  }

  @Override
  public void flush() {
    without.venue.flush();
  }

  @Override
  public void forEachRestingOrder(String symbol, Consumer<Order> action) {
    without.venue.forEachRestingOrder(symbol, action);
  }
}
