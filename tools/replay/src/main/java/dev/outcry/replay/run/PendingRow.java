package dev.outcry.replay.run;

import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.run.ReplayListener.Reject;
import dev.outcry.replay.run.ReplayListener.Trade;
import dev.outcry.v1.RejectReason;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row that has been read and whose results have not been reported yet. */
final class PendingRow {
  /** Null for a movement, which is in no symbol. */
  final @Nullable TradeAssembler assembler;

  final long line;
  final String account;

  /** Empty for an operator's action. */
  final String id;

  final long orderId;

  final List<Trade> trades = new ArrayList<>();

  /** Null until the row is answered. An unspecified reason means that the command took effect. */
  @Nullable RejectReason outcome;

  PendingRow(OrderRow row, @Nullable TradeAssembler assembler) {
    this.assembler = assembler;
    line = row.line();
    account = row.account().isEmpty() ? OrderRow.SHARED_ACCOUNT : row.account();
    id = row.action().namesAnOrder() || assembler == null ? row.id() : "";
    orderId = row.action().namesAnOrder() ? IdNumbers.of(id) : 0;
  }

  void reportTo(ReplayListener results) {
    trades.forEach(results::onTrade);
    if (outcome != null && outcome != RejectReason.REJECT_REASON_UNSPECIFIED) {
      results.onReject(new Reject(line, id, outcome));
    }
  }
}
