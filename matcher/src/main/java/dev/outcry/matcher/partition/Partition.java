package dev.outcry.matcher.partition;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.journal.Formats;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.PartitionState;
import dev.outcry.log.v1.Rules;
import dev.outcry.log.v1.Share;
import dev.outcry.matcher.ledger.Ledger;
import dev.outcry.matcher.ledger.ShortfallPolicy;
import dev.outcry.matcher.market.DisconnectLeases;
import dev.outcry.matcher.market.ExecutionListener;
import dev.outcry.matcher.market.Markets;
import dev.outcry.matcher.market.RequestExecutor;
import dev.outcry.matcher.market.TimerQueue;
import dev.outcry.matcher.snapshot.FrozenState;
import dev.outcry.matcher.snapshot.SnapshotReader;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The state machine for one partition of the command log. Not thread-safe.
 *
 * <p>It is deterministic: the same records give the same events and the same snapshot bytes on
 * every machine, which is what lets a standby take over. Nothing that it calls may read a clock,
 * use randomness, or depend on hash order. Snapshot points also follow from the log alone, by
 * counting work, so every replica reaches them at the same offsets and their snapshots can be
 * compared. The work between two points grows with the state, which bounds the cost of saving.
 *
 * <p>No command can make it throw, except one of an unknown format or rules version ({@link
 * JournalException}). After any exception, it refuses all further work.
 */
public final class Partition {
  /** The clock stops in the year 2261, so that no deadline can overflow. */
  private static final long LAST_TIME_NS = 9_200_000_000_000_000_000L;

  // Work is counted in requests. An empty batch counts as 100, so that a quiet log gets snapshots.
  private static final int TICK_WORK = 100;
  private static final int OUTPUT_BYTES_PER_WORK = 256;
  private static final int WORK_PER_SAVED_ITEM = 4;

  private final LogFollower log;
  private final ActionIdempotencyTable remembered = new ActionIdempotencyTable();
  private final Ledger ledger = new Ledger();
  private final EventSink sink;
  private final EventBatcher events;
  private final Markets markets;
  private final DeduplicationTable deduplication;
  private final UnaryCallExecutor calls;
  private final DisconnectLeases leases;
  private final CommandDispatcher dispatcher;
  private long snapshotInterval = 2_000_000;
  private long work;
  private boolean unfinished;
  private @Nullable SnapshotTask saving;

  /** Creates the state before the log's first record. */
  public Partition(EventSink sink) {
    this(PartitionState.getDefaultInstance(), sink);
  }

  /** Creates an empty state under the newest rules, for a partition that has no log. */
  public static Partition withoutLog(EventSink sink) {
    Rules newest = Rules.newBuilder().setVersion(Formats.RULES_VERSION).build();
    return new Partition(PartitionState.newBuilder().setRules(newest).build(), sink);
  }

  private Partition(PartitionState saved, EventSink sink) {
    log = new LogFollower(saved.getPosition());
    work = saved.getWork();
    this.sink = sink;
    events = new EventBatcher(sink, this::wakeAtNs, this::describeState, saved);
    markets = new Markets(events, ledger);
    follow(saved.getRules());
    markets.memory().restore(saved.getMemory());
    deduplication = new DeduplicationTable(saved);
    ShortfallPolicy shortfalls = new ShortfallPolicy();
    calls = new UnaryCallExecutor(new RequestExecutor(markets, shortfalls));
    leases = new DisconnectLeases(markets);
    dispatcher =
        new CommandDispatcher(
            markets,
            ledger,
            shortfalls,
            deduplication,
            calls,
            leases,
            remembered,
            events,
            this::adopt,
            this::nextOffset);
  }

  /**
   * Reads what {@link #save} wrote.
   *
   * @throws IOException if it is damaged or cut short
   */
  public static Partition restore(InputStream source, EventSink sink) throws IOException {
    SnapshotReader in = new SnapshotReader(source);
    try {
      PartitionState saved = in.message(PartitionState.parser());
      Partition partition = new Partition(saved, sink);
      partition.deduplication.restore(in);
      partition.calls.restore(in);
      partition.markets.restore(in, saved.getTimeNs());
      partition.leases.restore(in);
      if (partition.markets.rulesVersion() > 1) {
        partition.events.timelines.restore(in);
        partition.remembered.restore(in);
        partition.ledger.restore(in);
      }
      in.finish();
      return partition;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (JournalException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException("the snapshot does not hold a valid state: " + e.getMessage(), e);
    }
  }

  /** Starts to write the state as it is now. This abandons any earlier task. */
  public SnapshotTask beginSave() {
    checkUsable();
    if (saving != null) {
      saving.abandon();
    }
    saving = new SnapshotTask(freeze(), this::thaw);
    return saving;
  }

  /** Writes the whole state at once, through {@link #beginSave}. It may follow any record. */
  public void save(OutputStream target) throws IOException {
    beginSave().finish().writeTo(target);
  }

  private FrozenState freeze() {
    Rules.Builder rules =
        Rules.newBuilder().setVersion(markets.rulesVersion()).setSnapshotInterval(snapshotInterval);
    PartitionState.Builder state =
        PartitionState.newBuilder()
            .setPosition(log.position())
            .setRules(rules)
            .setTimeNs(timeNs())
            .setWork(work);
    if (markets.rulesVersion() > 1) {
      state.setMemory(markets.memory().save());
    }
    events.save(state);
    deduplication.save(state);
    FrozenState first =
        FrozenState.inTurn(
            FrozenState.of(state.build()),
            deduplication.freeze(),
            calls.freeze(),
            markets.freeze(),
            leases.freeze());
    return markets.rulesVersion() == 1
        ? first
        : FrozenState.inTurn(
            first, events.timelines.freeze(), remembered.freeze(), ledger.freeze());
  }

  private void thaw() {
    saving = null;
    markets.thaw();
    ledger.thaw();
  }

  /** Applies one record of outcry.commands, and returns whether it ends at a snapshot point. */
  public boolean apply(long offset, byte @Nullable [] key, byte @Nullable [] value) {
    checkUsable();
    unfinished = true;
    switch (log.read(offset, key)) {
      case CLAIM -> announceClaim();
      case BATCH -> execute(log.timeNs(), parse(value));
      case SKIP, FOREIGN -> {}
    }
    unfinished = false;
    work += 1 + events.takeSentBytes() / OUTPUT_BYTES_PER_WORK;
    long size =
        markets.size()
            + deduplication.size()
            + calls.size()
            + leases.size()
            + remembered.size()
            + ledger.size();
    if (!markets.memory().takeSnapshotRequest()
        && work < Math.max(snapshotInterval, WORK_PER_SAVED_ITEM * size)) {
      return false;
    }
    work = 0;
    return true;
  }

  /** Runs a batch directly, without a log, for replays and backtests. */
  public void run(long timeNs, CommandBatch batch) {
    checkUsable();
    unfinished = true;
    execute(timeNs, batch);
    unfinished = false;
  }

  /** Returns the offset of the first record that has not been applied. */
  public long nextOffset() {
    return log.nextOffset();
  }

  /** Returns the number of the next event record. */
  public long nextEvent() {
    return events.nextEvent();
  }

  /** Returns the timeline of the last event record, or 0 if it has none. */
  public long timeline() {
    return events.timelines.latest();
  }

  /** Returns whether a cursor is a position in this partition's events so far. */
  public boolean leadsTo(Cursor cursor) {
    return events.timelines.leadTo(cursor, nextEvent());
  }

  /** Returns the time of the last batch. */
  public long timeNs() {
    return markets.timeNs();
  }

  /** Returns the terms of a symbol, or null if it was never listed here. */
  public @Nullable Instrument instrument(String symbol) {
    return markets.instrument(symbol);
  }

  /** Tells this listener of all that later commands do. */
  public void listen(ExecutionListener listener) {
    markets.listen(listener);
  }

  /** Visits every live order, with its instrument. */
  public void forEachOrder(BiConsumer<Instrument, Order> visitor) {
    markets.forEachOrder(visitor);
  }

  /** Visits this partition's share of every balance. */
  public void forEachShare(Consumer<Share> visitor) {
    ledger.forEachShare(visitor);
  }

  /** Sums up the partition's money, and changes nothing. */
  public List<AssetSummary> summarizeMoney() {
    return ledger.summarizeAll();
  }

  /** Runs a command that changes the rules. */
  private void adopt(Rules rules) {
    int before = markets.rulesVersion();
    follow(rules);
    if (before == 1 && markets.rulesVersion() > 1) {
      // Rules 1 gave the current claim no timeline, so start one. The token makes its id unique.
      events.startTimeline(timeNs() ^ log.position().getToken(), EventHeader.newBuilder());
    }
  }

  /** Puts rules in force. A field that they leave at 0 stays as it is. */
  private void follow(Rules rules) {
    if (Integer.compareUnsigned(rules.getVersion(), Formats.RULES_VERSION) > 0) {
      throw new JournalException(
          "the log uses rules version %s, and this build knows only up to %s: upgrade the matcher"
              .formatted(Integer.toUnsignedString(rules.getVersion()), Formats.RULES_VERSION));
    }
    markets.upgradeTo(rules.getVersion());
    long interval = rules.getSnapshotInterval();
    if (interval != 0) {
      snapshotInterval = interval < 0 ? Long.MAX_VALUE : interval;
    }
  }

  private void announceClaim() {
    EventHeader.Builder header = EventHeader.newBuilder().setEpoch(log.epoch());
    if (markets.rulesVersion() == 1) {
      events.send(header);
    } else {
      // With the nonce alone, a stray copy of a claim would give two partitions one timeline.
      events.startTimeline(31 * timeline() + log.claim().getNonce(), header);
    }
  }

  private void execute(long stampNs, CommandBatch batch) {
    long nowNs = Math.min(Math.max(stampNs, timeNs()), LAST_TIME_NS);
    advanceTo(nowNs);
    work += batch.getCommandsCount() == 0 ? TICK_WORK : 0;
    for (Command command : batch.getCommandsList()) {
      work += CommandDispatcher.count(command);
      if (!dispatcher.run(command)) {
        noteSkipped("a command has a symbol or an owner that is too long");
      }
    }
    if (markets.rulesVersion() > 1) {
      markets.memory().notePeak();
    }
    events.flush();
  }

  private void describeState(EventHeader.Builder header) {
    header.setMovesPending(ledger.hasPendingMoves());
    if (markets.rulesVersion() > 1) {
      header.setMemory(markets.memory().describe());
    }
  }

  private void advanceTo(long nowNs) {
    while (leases.dueNs() <= nowNs) {
      markets.advanceTo(leases.dueNs());
      leases.endFirst();
    }
    markets.advanceTo(nowNs);
    markets.publishDueSnapshots();
    calls.expire(nowNs);
    remembered.expire(nowNs);
  }

  private long wakeAtNs() {
    long dueNs = Math.min(markets.dueNs(), leases.dueNs());
    return dueNs == TimerQueue.NEVER ? 0 : dueNs;
  }

  /** A batch that cannot be read only moves the clock. Gateways resend what goes unanswered. */
  private CommandBatch parse(byte @Nullable [] value) {
    try {
      return value == null ? CommandBatch.getDefaultInstance() : CommandBatch.parseFrom(value);
    } catch (InvalidProtocolBufferException e) {
      noteSkipped("the batch cannot be parsed: " + e.getMessage());
      return CommandBatch.getDefaultInstance();
    }
  }

  private void noteSkipped(String cause) {
    sink.skipped(nextOffset() - 1, cause);
  }

  private void checkUsable() {
    if (unfinished) {
      throw new IllegalStateException("the partition is in the middle of a record");
    }
  }
}
