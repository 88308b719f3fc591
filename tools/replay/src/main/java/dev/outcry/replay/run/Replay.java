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
  /** The clock for input without times. It is fixed, so that every run gives the same output. */
  private static final long UNTIMED_NS =
      Instant.EPOCH.until(Instant.parse("2026-01-01T00:00:00Z"), ChronoUnit.NANOS);

  private static final long FLUSH_EVERY_NS = 200_000_000;
  private static final int REPORT_EVERY_ROWS = 256;

  /** Receives notes and progress while the replay runs. */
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
  private final ReorderBuffer reorderBuffer = new ReorderBuffer();
  private final Map<String, TradeAssembler> assemblers = new LinkedHashMap<>();
  private final Map<String, String> symbolsByLetters = new HashMap<>();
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
    venue.listen(reorderBuffer);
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
      reorderBuffer.report(results);
      results.flush();
    }
  }

  /** Returns how far the replay has come, even after {@link #run} has thrown. */
  public Progress progress() {
    return reorderBuffer.progress();
  }

  private void sendAll(RowSource rows) {
    long flushedNs = System.nanoTime();
    long count = 0;
    for (OrderRow row = rows.next(); row != null; row = rows.next()) {
      advanceClock(row);
      TradeAssembler assembler =
          assembler(row.symbol().isEmpty() ? settings.symbol() : row.symbol());
      long nowNs = awaitTurn();
      send(row, new PendingRow(row, assembler));
      if (nowNs - flushedNs > FLUSH_EVERY_NS) {
        flushedNs = nowNs;
        showProgress();
      } else if (++count % REPORT_EVERY_ROWS == 0) {
        reorderBuffer.report(results);
      }
    }
  }

  private void send(OrderRow row, PendingRow pending) {
    if (reorderBuffer.isFull()) {
      settle();
    }
    Request.Builder request;
    try {
      request = new RequestBuilder(pending.assembler.units).of(row, pending.orderId);
    } catch (RejectedException inexact) {
      pending.outcome = inexact.reason();
      reorderBuffer.enter(pending);
      return;
    }
    request.setSymbol(pending.assembler.symbol).setAccount(pending.account);
    venue.send(request.setTag(reorderBuffer.enter(pending)).build());
  }

  private void settle() {
    venue.flush();
    reorderBuffer.report(results);
  }

  private void showProgress() {
    venue.push();
    reorderBuffer.report(results);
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

  private TradeAssembler assembler(String symbol) {
    TradeAssembler assembler = assemblers.get(symbol);
    if (assembler == null) {
      noteIfLookalike(symbol);
      Instrument terms = venue.listIfNew(settings.terms(symbol));
      assembler = new TradeAssembler(terms);
      assemblers.put(symbol, assembler);
      reorderBuffer.follow(assembler);
      BigDecimal tick = assembler.units.price(terms.getTick());
      BigDecimal lot = assembler.units.quantity(terms.getLot());
      if (tick.compareTo(settings.tick()) != 0 || lot.compareTo(settings.lot()) != 0) {
        watcher.note(
            "%s is already listed, and keeps its tick of %s and lot of %s"
                .formatted(symbol, tick.toPlainString(), lot.toPlainString()));
      }
    }
    return assembler;
  }

  private void noteIfLookalike(String symbol) {
    String letters = symbol.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
    String earlier = symbolsByLetters.putIfAbsent(letters, symbol);
    if (earlier != null) {
      watcher.note(
          "\"%s\" and \"%s\" are different symbols, each with its own book"
              .formatted(earlier, symbol));
    }
  }

  private void forEachRestingOrder(Consumer<ReplayListener.RestingOrder> action) {
    for (TradeAssembler assembler : assemblers.values()) {
      venue.forEachRestingOrder(
          assembler.symbol, order -> action.accept(reorderBuffer.describe(assembler, order)));
    }
  }
}
