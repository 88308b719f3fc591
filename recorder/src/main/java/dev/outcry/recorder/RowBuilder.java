package dev.outcry.recorder;

import dev.outcry.history.ChangeKind;
import dev.outcry.history.RecordedPosition;
import dev.outcry.history.write.HistoryStore;
import dev.outcry.history.write.RecordedOrder;
import dev.outcry.history.write.RowBatch;
import dev.outcry.history.write.Rows.ChangeRow;
import dev.outcry.history.write.Rows.FillRow;
import dev.outcry.history.write.Rows.LedgerRow;
import dev.outcry.history.write.Rows.OrderRow;
import dev.outcry.history.write.Rows.Terms;
import dev.outcry.log.InstrumentTerms;
import dev.outcry.log.LogAmounts;
import dev.outcry.matcher.market.ExecutionListener;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.runtime.FatalException;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Order;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns what one partition does into rows. The rows and their numbers are a pure function of the
 * log from where the history begins, so any recorder can go on where another stopped.
 */
final class RowBuilder implements ExecutionListener {
  private static final RejectReason NOT_REJECTED = RejectReason.REJECT_REASON_UNSPECIFIED;

  private final Map<RecordedOrder.Key, RecordedOrder> live = new HashMap<>();
  private final LedgerPosting ledger = new LedgerPosting(this::post);
  private RowBatch batch;
  private long nextEntry;
  private long beginsNs;

  RowBuilder(HistoryStore.Resumption from) {
    from.liveOrders().forEach(order -> live.put(order.key(), order));
    batch = new RowBatch(from.position());
    nextEntry = from.position().nextEntry();
    beginsNs = from.position().beginsNs();
  }

  /** Starts a history in the middle of a pruned log, from the orders and money that it has. */
  void beginWith(Partition state) {
    beginsNs = state.timeNs() + 1;
    state.forEachOrder(
        (instrument, order) -> {
          batch.instruments.put(instrument.getSymbol(), instrument);
          accept(order, 0, state.timeNs());
        });
    state.forEachShare(
        share -> {
          // Moves between partitions make no ledger entry, so money sent elsewhere still counts
          // here.
          BigInteger units =
              LogAmounts.sum(
                  List.of(share.getFree(), share.getHeld(), share.getMovedOut()), bytes -> bytes);
          batch.addOpening(
              share.getAccount(), share.getAsset(), new BigDecimal(units, Amounts.PLACES));
        });
  }

  int size() {
    return batch.size();
  }

  /** Returns the rows so far, which end where the state now stands, and starts the next batch. */
  RowBatch take(Partition state) {
    RowBatch taken = batch;
    taken.endAt(
        new RecordedPosition(
            taken.from.partition(),
            state.nextOffset(),
            nextEntry,
            state.nextEvent(),
            state.timeNs(),
            beginsNs));
    batch = new RowBatch(taken.to());
    return taken;
  }

  @Override
  public void reported(Instrument instrument, Report report) {
    Order order = report.getOrder();
    if (report.getType() == ReportType.REPORT_TYPE_ACCEPTED) {
      batch.instruments.put(instrument.getSymbol(), instrument);
      accept(order, report.getSequence(), report.getTimeNs());
      return;
    }
    RecordedOrder id = live.get(RecordedOrder.Key.of(order));
    if (id == null) {
      throw new FatalException(
          "the database lacks a live order of %s, so it has been edited: rebuild it"
              .formatted(order.getSymbol()));
    }
    switch (report.getType()) {
      case REPORT_TYPE_FILL -> fill(instrument, id.afterFill(), report);
      case REPORT_TYPE_ENDED -> {
        live.remove(id.key());
        update(id, order, report.getTimeNs(), newEntry());
      }
      case REPORT_TYPE_TRIGGERED -> change(id, ChangeKind.TRIGGERED, report);
      default -> change(id, ChangeKind.CHANGED, report);
    }
  }

  private void accept(Order order, long sequence, long timeNs) {
    var key = RecordedOrder.Key.of(order);
    var id = new RecordedOrder(key, timeNs, newEntry(), sequence, order.getFilled() > 0);
    live.put(key, id);
    update(id, order, 0, 0);
  }

  private void update(RecordedOrder id, Order order, long endedNs, long endedEntry) {
    batch.orders.compute(
        id.entry(),
        (entry, row) ->
            new OrderRow(
                id, row == null ? order : row.first(), order, NOT_REJECTED, endedNs, endedEntry));
  }

  private void change(RecordedOrder id, ChangeKind kind, Report report) {
    update(id, report.getOrder(), 0, 0);
    Terms terms = RequestTerms.of(report.getOrder());
    batch.changes.add(
        new ChangeRow(
            report.getTimeNs(), newEntry(), id.key(), id.entry(), kind, NOT_REJECTED, terms));
  }

  private void fill(Instrument instrument, RecordedOrder id, Report report) {
    Side side = report.getOrder().getSide();
    Fill fill = report.getFill();
    live.put(id.key(), id);
    update(id, report.getOrder(), 0, 0);
    batch.fills.add(new FillRow(report.getTimeNs(), newEntry(), id, side, fill));
    if (side == Side.SIDE_BUY) {
      BigDecimal quantity = BigDecimal.valueOf(fill.getQuantity(), instrument.getQuantityScale());
      batch.addTrade(instrument.getSymbol(), report.getTimeNs(), fill.getPrice(), quantity);
    }
    if (InstrumentTerms.isFunded(instrument)) {
      ledger.fill(instrument, report);
    }
  }

  @Override
  public void rejected(
      Instrument instrument, Request request, RejectReason reason, long sequence, long timeNs) {
    // Nobody could ask for the orders of a name that is not valid, and it may not be storable.
    if (!Names.isAccount(request.getAccount())) {
      return;
    }
    String symbol = instrument.getSymbol();
    if (request.hasPlace()) {
      batch.instruments.put(symbol, instrument);
      Order order = RequestTerms.orderOf(symbol, request);
      var id = new RecordedOrder(RecordedOrder.Key.of(order), timeNs, newEntry(), sequence, false);
      batch.orders.put(id.entry(), new OrderRow(id, order, order, reason, timeNs, id.entry()));
      return;
    }
    RequestTerms.Change change = RequestTerms.changeOf(request);
    if (change != null) {
      var key = new RecordedOrder.Key(symbol, request.getAccount(), change.orderId());
      RecordedOrder id = live.get(key);
      long orderEntry = id == null ? 0 : id.entry();
      batch.changes.add(
          new ChangeRow(
              timeNs, newEntry(), key, orderEntry, change.kind(), reason, change.terms()));
    }
  }

  @Override
  public void moved(Movement movement, long timeNs) {
    ledger.movement(movement, timeNs);
  }

  private void post(LedgerEntry entry, BigDecimal amount) {
    batch.add(new LedgerRow(newEntry(), entry, amount));
  }

  private long newEntry() {
    nextEntry += RecordedPosition.ENTRY_STEP;
    return nextEntry - RecordedPosition.ENTRY_STEP;
  }
}
