package dev.outcry.history.write;

import dev.outcry.history.Period;
import dev.outcry.history.RecordedPosition;
import dev.outcry.history.write.Rows.CandleKey;
import dev.outcry.history.write.Rows.CandleRow;
import dev.outcry.history.write.Rows.ChangeRow;
import dev.outcry.history.write.Rows.FillRow;
import dev.outcry.history.write.Rows.LedgerRow;
import dev.outcry.history.write.Rows.OrderRow;
import dev.outcry.history.write.Rows.TotalKey;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.LedgerEntry;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The rows of consecutive commands in one partition. An order that changes within a batch keeps
 * only its last state, so most orders are written once.
 */
public final class RowBatch {
  /** The start of the totals that stand for everything before the history begins. */
  private static final long BEFORE_HISTORY_NS = -1;

  public final RecordedPosition from;
  public final Map<String, Instrument> instruments = new LinkedHashMap<>();

  /** By entry. */
  public final Map<Long, OrderRow> orders = new LinkedHashMap<>();

  public final List<ChangeRow> changes = new ArrayList<>();
  public final List<FillRow> fills = new ArrayList<>();
  public final List<LedgerRow> ledger = new ArrayList<>();
  final Map<TotalKey, BigDecimal> totals = new LinkedHashMap<>();
  final Map<CandleKey, CandleRow> candles = new LinkedHashMap<>();
  private RecordedPosition to;

  public RowBatch(RecordedPosition from) {
    this.from = from;
    to = from;
  }

  public RecordedPosition to() {
    return to;
  }

  public void endAt(RecordedPosition position) {
    to = position;
  }

  public int size() {
    return orders.size() + changes.size() + fills.size() + ledger.size() + totals.size();
  }

  public void add(LedgerRow row) {
    ledger.add(row);
    LedgerEntry entry = row.terms();
    for (Period period : List.of(Period.MINUTE, Period.DAY)) {
      long startNs = period.startOf(entry.getTimeNs());
      addTotal(entry.getAccount(), period, startNs, entry.getAsset(), row.amount());
    }
  }

  /** Adds what an account had in this partition when its history began. */
  public void addOpening(String account, String asset, BigDecimal amount) {
    addTotal(account, Period.DAY, BEFORE_HISTORY_NS, asset, amount);
  }

  private void addTotal(
      String account, Period period, long startNs, String asset, BigDecimal amount) {
    var key = new TotalKey(account, period, startNs, asset, from.partition());
    totals.merge(key, amount, BigDecimal::add);
  }

  public void addTrade(String symbol, long timeNs, long price, BigDecimal quantity) {
    var trade = new CandleRow(price, price, price, price, quantity, 1);
    for (Period period : Period.values()) {
      candles.merge(
          new CandleKey(symbol, period, period.startOf(timeNs)), trade, CandleRow::followedBy);
    }
  }
}
