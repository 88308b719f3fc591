package dev.outcry.replay.run;

import dev.outcry.client.RejectedException;
import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.venue.Venue;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Request;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** One run of rows through a venue. The results are the same whichever venue it is. */
public final class Replay {
  /** Where the clock stands for input without times: fixed, so that every run is the same. */
  private static final long UNTIMED_NS =
      Instant.EPOCH.until(Instant.parse("2026-01-01T00:00:00Z"), ChronoUnit.NANOS);

  private static final long FLUSH_EVERY_NS = 200_000_000;
  private static final int REPORT_EVERY_ROWS = 256;

  /** Hears how the run is going. */
  public interface Watcher {
    /** Something that a person should know, and that does not stop the run. */
    void note(String sentence);

    /** Called a few times a second. */
    void progress(Progress progress);

    /** No more progress will come. Called before the final results, and on a failure. */
    void done();
  }

  private final ReplaySettings settings;
  private final Venue venue;
  private final ReplayListener results;
  private final Watcher watcher;
  private final Pacer pacer;
  private final ReorderBuffer ledger = new ReorderBuffer();
  private final Map<String, TradeAssembler> markets = new LinkedHashMap<>();
  private final Map<String, String> symbolsByLook = new HashMap<>();
  private long clockNs;
  private boolean notedEarlierTime;

  public Replay(ReplaySettings settings, Venue venue, ReplayListener results, Watcher watcher) {
    this.settings = settings;
    this.venue = venue;
    this.results = results;
    this.watcher = watcher;
    pacer = new Pacer(settings.commandsPerSecond());
  }

  /**
   * Sends every row and reports what came of it. Call once.
   *
   * @throws UnreadableInputException once the rows before the bad one have been run and reported
   */
  public void run(RowSource rows) {
    rows.notes().forEach(watcher::note);
    venue.listen(ledger);
    if (!rows.isTimed()) {
      venue.advanceTo(UNTIMED_NS);
    } else if (!venue.takesTime()) {
      watcher.note("the time column is ignored, because a server keeps its own clock");
    }
    try {
      sendAll(rows);
      settle();
      watcher.done();
      results.onEnd(progress().answered(), this::forEachRestingOrder);
    } catch (UnreadableInputException e) {
      settle();
      throw e;
    } finally {
      watcher.done();
      ledger.report(results);
      results.flush();
    }
  }

  /** Also holds after {@link #run} has thrown. */
  public Progress progress() {
    return ledger.progress();
  }

  private void sendAll(RowSource rows) {
    long flushedNs = System.nanoTime();
    long count = 0;
    for (OrderRow row = rows.next(); row != null; row = rows.next()) {
      advanceClock(row);
      TradeAssembler market = market(row.symbol().isEmpty() ? settings.symbol() : row.symbol());
      long nowNs = awaitTurn();
      send(row, new PendingRow(row, market));
      if (nowNs - flushedNs > FLUSH_EVERY_NS) {
        flushedNs = nowNs;
        show();
      } else if (++count % REPORT_EVERY_ROWS == 0) {
        ledger.report(results);
      }
    }
  }

  private void send(OrderRow row, PendingRow command) {
    if (ledger.isFull()) {
      settle();
    }
    Request.Builder request;
    try {
      request = new RequestBuilder(command.market.units()).of(row, command.orderId);
    } catch (RejectedException inexact) {
      command.settle(inexact.reason());
      ledger.enter(command);
      return;
    }
    request.setSymbol(command.market.symbol()).setAccount(command.account);
    venue.send(request.setTag(ledger.enter(command)).build());
  }

  private void settle() {
    venue.flush();
    ledger.report(results);
  }

  private void show() {
    venue.push();
    ledger.report(results);
    results.flush();
    watcher.progress(progress());
  }

  private long awaitTurn() {
    long nowNs = System.nanoTime();
    for (long turnNs = pacer.nextTurnNs(nowNs); turnNs - nowNs > 0; nowNs = System.nanoTime()) {
      LockSupport.parkNanos(turnNs - nowNs);
    }
    return nowNs;
  }

  private void advanceClock(OrderRow row) {
    Long timeNs = row.timeNs();
    if (timeNs == null || !venue.takesTime()) {
      return;
    }
    if (timeNs > clockNs) {
      clockNs = timeNs;
      venue.advanceTo(timeNs);
    } else if (timeNs < clockNs && !notedEarlierTime) {
      notedEarlierTime = true;
      watcher.note(
          "line " + row.line() + " goes back in time; such rows run at the latest time so far");
    }
  }

  private TradeAssembler market(String symbol) {
    TradeAssembler market = markets.get(symbol);
    if (market == null) {
      noteIfLookalike(symbol);
      Instrument terms = venue.listIfNew(settings.terms(symbol));
      market = new TradeAssembler(terms);
      markets.put(symbol, market);
      ledger.follow(market);
      BigDecimal tick = market.units().price(terms.getTick());
      BigDecimal lot = market.units().quantity(terms.getLot());
      if (tick.compareTo(settings.tick()) != 0 || lot.compareTo(settings.lot()) != 0) {
        watcher.note(
            "%s is already listed, and keeps its tick of %s and lot of %s"
                .formatted(symbol, tick.toPlainString(), lot.toPlainString()));
      }
    }
    return market;
  }

  private void noteIfLookalike(String symbol) {
    String look = symbol.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
    String earlier = symbolsByLook.putIfAbsent(look, symbol);
    if (earlier != null) {
      watcher.note(
          "\"%s\" and \"%s\" are different symbols, each with its own book"
              .formatted(earlier, symbol));
    }
  }

  private void forEachRestingOrder(Consumer<ReplayListener.RestingOrder> action) {
    for (TradeAssembler market : markets.values()) {
      venue.forEachRestingOrder(
          market.symbol(), order -> action.accept(ledger.describe(market, order)));
    }
  }
}
