package dev.outcry.replay.run;

import static dev.outcry.log.InstrumentTerms.isFunded;

import dev.outcry.client.RejectedException;
import dev.outcry.client.Units;
import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowSource;
import dev.outcry.replay.rows.UnreadableInputException;
import dev.outcry.replay.venue.Venue;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Request;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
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
  private final Set<String> accounts = new HashSet<>(Set.of(Names.FEES));
  private final MoneyOrdering ordering;
  private long movements;
  private long clockNs;
  private boolean notedEarlierTime;

  public Replay(ReplaySettings settings, Venue venue, ReplayListener results, Watcher watcher) {
    this.settings = settings;
    this.venue = venue;
    this.results = results;
    this.watcher = watcher;
    pacer = new Pacer(settings.commandsPerSecond());
    ordering = new MoneyOrdering(venue);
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
      rows.lastNotes().forEach(watcher::note);
      watcher.done();
      results.onEnd(new Ending());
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
    OrderRow first = rows.next();
    // Instruments are listed once the clock is set, or their schedules would run from 1970.
    if (first != null) {
      advanceClock(first);
    }
    venue.list(settings.assets(), settings.instruments().values());
    for (OrderRow row = first; row != null; row = rows.next()) {
      advanceClock(row);
      long nowNs = awaitTurn();
      if (reorderBuffer.isFull()) {
        settle();
      }
      Movement movement = row.movement();
      if (movement == null) {
        send(row, assembler(row.symbol().isEmpty() ? settings.symbol() : row.symbol()));
      } else {
        send(row, movement);
      }
      if (nowNs - flushedNs > FLUSH_EVERY_NS) {
        flushedNs = nowNs;
        showProgress();
      } else if (++count % REPORT_EVERY_ROWS == 0) {
        reorderBuffer.report(results);
      }
    }
  }

  private void send(OrderRow row, Movement movement) {
    movements++;
    accounts.addAll(List.of(row.account(), movement.getAccount(), movement.getToAccount()));
    if (!venue.runsInOrder()) {
      ordering.before(movement);
    }
    venue.send(movement, reorderBuffer.enter(new PendingRow(row, null)));
    if (settings.oneByOne()) {
      venue.flush();
    }
  }

  private void send(OrderRow row, TradeAssembler assembler) {
    var pending = new PendingRow(row, assembler);
    if (row.action().namesAnOrder()) {
      accounts.add(pending.account);
    }
    Request.Builder request;
    try {
      boolean funded = isFunded(assembler.terms);
      request = new RequestBuilder(assembler.units, funded).of(row, pending.orderId);
    } catch (RejectedException inexact) {
      pending.outcome = inexact.reason();
      reorderBuffer.enter(pending);
      return;
    }
    request.setSymbol(assembler.symbol).setAccount(pending.account);
    if (settings.oneByOne()) {
      venue.sendAndWait(request.setTag(reorderBuffer.enter(pending)).build());
      return;
    }
    if (!venue.runsInOrder()) {
      ordering.before(row, pending.account, assembler.terms);
    }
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
      if (!settings.instruments().containsKey(symbol)) {
        noteTerms(terms, assembler.units);
      }
    }
    return assembler;
  }

  private void noteTerms(Instrument terms, Units units) {
    BigDecimal tick = units.price(terms.getTick());
    BigDecimal lot = units.quantity(terms.getLot());
    if (tick.compareTo(settings.tick()) != 0 || lot.compareTo(settings.lot()) != 0) {
      watcher.note(
          "%s is already listed, and keeps its tick of %s and lot of %s"
              .formatted(terms.getSymbol(), tick.toPlainString(), lot.toPlainString()));
    }
    if (!settings.assets().isEmpty() && !isFunded(terms)) {
      watcher.note(terms.getSymbol() + " is not in the instruments file, and trades without money");
    }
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

  private final class Ending implements ReplayListener.FinalState {
    @Override
    public long commands() {
      return progress().answered();
    }

    @Override
    public long movements() {
      return movements;
    }

    @Override
    public void forEachRestingOrder(Consumer<ReplayListener.RestingOrder> action) {
      for (TradeAssembler assembler : assemblers.values()) {
        venue.forEachRestingOrder(
            assembler.symbol, order -> action.accept(reorderBuffer.describe(assembler, order)));
      }
    }

    @Override
    public void forEachBalance(BiConsumer<String, Balance> action) {
      for (String account : accounts.stream().filter(Names::isHolder).sorted().toList()) {
        venue.balances(account).forEach(balance -> action.accept(account, balance));
      }
    }
  }
}
