package dev.outcry.matcher.audit;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.log.Reconciliation;
import dev.outcry.log.v1.AssetSummary;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.MarketEvents;
import dev.outcry.matcher.node.PruningPlan;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.matcher.partition.EncodedBatch;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.v1.AssetReconciliation;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Trade;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Replays one partition's log, and compares all that was published with it, byte for byte. It only
 * reads, and holds one partition's state and a few buffers.
 */
public final class Audit {
  private static final int TRIES_UNDER_RETENTION = 5;

  private record Result(
      AuditFindings found,
      @Nullable List<AssetSummary> earlierMoney,
      List<AssetSummary> laterMoney) {}

  private final SnapshotCheck snapshots;
  private final long eventsFed;
  private final FeedCheck<Trade> trades;
  private final FeedCheck<BookUpdate> book;
  private final EventCheck events;
  private final LogReplay replay;
  private long unpublished;

  /** The partition's money at the offset that {@link #run} was given, and at the end. */
  private @Nullable List<AssetSummary> earlierMoney;

  private List<AssetSummary> laterMoney = List.of();

  /**
   * Notes where the snapshots, the feeds, the events and the commands end, in that order. Each
   * derives from those after it, so on a live exchange none can seem ahead of its source.
   */
  private Audit(LogScanner all, LogScanner committed, SnapshotStore store, int partition) {
    snapshots = new SnapshotCheck(store, partition);
    eventsFed =
        RecordRange.withRetries(() -> StoredPositions.feedProgress(committed, partition))
            .getNextNumber();
    RecordRange tradeFeed = RecordRange.of(committed, Topic.TRADES.partition(partition));
    RecordRange bookFeed = RecordRange.of(committed, Topic.BOOK.partition(partition));
    trades = new FeedCheck<>(Topic.TRADES, tradeFeed, Trade.parser(), Trade::getTimeNs);
    book = new FeedCheck<>(Topic.BOOK, bookFeed, BookUpdate.parser(), BookUpdate::getTimeNs);
    RecordRange published = RecordRange.of(all, Topic.EVENTS.partition(partition));
    replay = new LogReplay(all, store, partition, this::check);
    events = new EventCheck(published, replay.state);
  }

  /**
   * Audits a partition as far as it goes at this moment.
   *
   * @throws JournalException if the log cannot be replayed
   */
  public static AuditFindings of(KafkaJournal journal, int partition) {
    return with(journal, partition, 0).found();
  }

  /**
   * Audits each partition in turn, and then reconciles the money that their logs lead to. Returns
   * no asset if a partition differs. Where all the logs end at the start is the earlier of the two
   * readings that {@link Reconciliation} needs.
   */
  public static List<AssetReconciliation> ofAll(
      KafkaJournal journal, Consumer<AuditFindings> each) {
    List<Long> ends;
    try (LogScanner scanner = journal.scanner()) {
      ends = RecordRange.withRetries(() -> scanner.ends(Topic.COMMANDS, journal.partitions()));
    }
    List<List<AssetSummary>> earlier = new ArrayList<>();
    List<List<AssetSummary>> later = new ArrayList<>();
    for (int p = 0; p < ends.size(); p++) {
      Result result = with(journal, p, ends.get(p));
      each.accept(result.found());
      if (result.found().difference() == null && result.earlierMoney() != null) {
        earlier.add(result.earlierMoney());
        later.add(result.laterMoney());
      }
    }
    return later.size() == ends.size() ? Reconciliation.of(earlier, later) : List.of();
  }

  /** Plans the deepest cut that an audit allows. It must have found no difference. */
  public static PruningPlan planPruning(KafkaJournal journal, AuditFindings found) {
    try (LogScanner committed = journal.committedScanner()) {
      return RecordRange.withRetries(
          () -> PruningPlan.of(committed, found.partition(), found.snapshots(), Long.MAX_VALUE));
    }
  }

  /** Starts again if retention deletes records while they are being compared. */
  private static Result with(KafkaJournal journal, int partition, long earlierOffset) {
    try (LogScanner all = journal.scanner();
        LogScanner committed = journal.committedScanner();
        SnapshotStore store = new SnapshotStore(journal)) {
      for (int tries = 1; ; tries++) {
        List<Long> starts = starts(all, partition);
        try {
          Audit audit = new Audit(all, committed, store, partition);
          AuditFindings found = audit.run(partition, earlierOffset);
          if (found.difference() == null || starts.equals(starts(all, partition))) {
            return new Result(found, audit.earlierMoney, audit.laterMoney);
          }
        } catch (JournalException e) {
          if (starts.equals(starts(all, partition))) {
            throw e;
          }
        }
        if (tries == TRIES_UNDER_RETENTION) {
          throw new JournalException(
              "cannot audit partition %s: retention deletes its log faster than it is read"
                  .formatted(partition));
        }
      }
    }
  }

  private static List<Long> starts(LogScanner scanner, int partition) {
    return Topic.PRUNED.stream()
        .map(topic -> RecordRange.withRetries(() -> scanner.start(topic.partition(partition))))
        .toList();
  }

  private AuditFindings run(int partition, long earlierOffset) {
    Partition state = replay.state;
    long from = state.nextOffset();
    String difference = null;
    try {
      compare(state, earlierOffset);
    } catch (MismatchException | JournalException e) {
      difference = e.getMessage();
    }
    return new AuditFindings(
        partition,
        from,
        state.nextOffset(),
        events.matched,
        unpublished,
        eventsFed,
        trades.matched,
        book.matched,
        replay.foreignRecords + events.foreignRecords(),
        List.copyOf(snapshots.verified),
        difference);
  }

  private void compare(Partition state, long earlierOffset) {
    long startNs = state.nextOffset() == 0 ? Long.MIN_VALUE : state.timeNs();
    trades.startAfter(startNs);
    book.startAfter(startNs);
    do {
      snapshots.check(state);
      if (earlierMoney == null && state.nextOffset() >= earlierOffset) {
        earlierMoney = state.summarizeMoney();
      }
    } while (replay.step() != null);
    laterMoney = state.summarizeMoney();
    events.finish(state.nextEvent());
    trades.finish();
    book.finish();
    snapshots.finish(state.nextOffset());
    if (eventsFed > state.nextEvent()) {
      throw new MismatchException(
          "%s is at event %s, and the log leads to only %s"
              .formatted(Topic.PROGRESS, eventsFed, state.nextEvent()));
    }
  }

  private void check(EventHeader header, EncodedBatch batch) {
    boolean fed = header.getNumber() < eventsFed;
    if (!events.check(header, batch)) {
      if (fed) {
        throw new MismatchException(
            "%s lacks event %s, which the feeds have passed"
                .formatted(Topic.EVENTS, header.getNumber()));
      }
      unpublished++;
    }
    for (MarketEvents market : batch.decode().getMarketsList()) {
      market.getTradesList().forEach(trade -> trades.check(market.getSymbolBytes(), trade, fed));
      if (market.hasBook()) {
        book.check(market.getSymbolBytes(), market.getBook(), fed);
      }
    }
  }
}
