package dev.outcry.history.write;

import com.google.common.base.Strings;
import dev.outcry.history.EnumColumn;
import dev.outcry.history.SqlDialect;
import dev.outcry.history.write.Rows.CandleKey;
import dev.outcry.history.write.Rows.CandleRow;
import dev.outcry.history.write.Rows.ChangeRow;
import dev.outcry.history.write.Rows.FillRow;
import dev.outcry.history.write.Rows.LedgerRow;
import dev.outcry.history.write.Rows.OrderRow;
import dev.outcry.history.write.Rows.TotalKey;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.wire.Amounts;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;

/** The columns of each table, and what happens to a row that is there already. */
final class Tables {
  private static final Table<Instrument> INSTRUMENTS =
      new Table<Instrument>("instruments")
          .text("symbol", Instrument::getSymbol)
          .integer("price_scale", terms -> (long) terms.getPriceScale())
          .integer("quantity_scale", terms -> (long) terms.getQuantityScale())
          .text("base", terms -> Strings.emptyToNull(terms.getBase()))
          .text("quote", terms -> Strings.emptyToNull(terms.getQuote()));

  private static final Table<OrderRow> ORDERS =
      new Table<OrderRow>("orders")
          .integer("time_ns", row -> row.id().timeNs())
          .integer("entry", row -> row.id().entry())
          .integer("sequence", row -> row.id().sequence())
          .integer("order_id", row -> row.latest().getOrderId())
          .text("symbol", row -> row.latest().getSymbol())
          .text("account", row -> row.latest().getAccount())
          .text(
              "time_in_force",
              row -> EnumColumn.TIMES_IN_FORCE.spell(row.latest().getTimeInForce()))
          .bool("post_only", row -> row.latest().getPostOnly())
          .text(
              "self_trade_prevention",
              row -> EnumColumn.SELF_TRADE_MODES.spell(row.latest().getSelfTradePrevention()))
          .text("reject_reason", row -> EnumColumn.REJECT_REASONS.spell(row.rejectReason()))
          .text("side", row -> EnumColumn.SIDES.spell(row.latest().getSide()))
          .integer("price", row -> price(row.latest()))
          .integer("quantity", row -> row.latest().getQuantity())
          .integer("filled", row -> row.latest().getFilled())
          .integer("display", row -> unlessZero(row.latest().getDisplay()))
          .integer("stop_price", row -> stopPrice(row.latest()))
          .integer("expire_at_ns", row -> unlessZero(row.latest().getExpireAtNs()))
          .bool("traded", row -> row.id().traded())
          .integer("ended_ns", row -> row.endedEntry() == 0 ? null : row.endedNs())
          .integer("ended_entry", row -> unlessZero(row.endedEntry()))
          .text("end_reason", row -> EnumColumn.END_REASONS.spell(row.latest().getEndReason()))
          .text("first_side", row -> EnumColumn.SIDES.spell(row.first().getSide()))
          .integer("first_price", row -> price(row.first()))
          .integer("first_quantity", row -> row.first().getQuantity())
          .integer("first_display", row -> unlessZero(row.first().getDisplay()))
          .integer("first_stop_price", row -> stopPrice(row.first()));

  private static final String UPDATE_ORDER =
      """
      ON CONFLICT (symbol, time_ns, entry) DO UPDATE SET
        side = excluded.side, price = excluded.price, quantity = excluded.quantity,
        filled = excluded.filled, display = excluded.display, stop_price = excluded.stop_price,
        expire_at_ns = excluded.expire_at_ns, traded = excluded.traded,
        ended_ns = excluded.ended_ns, ended_entry = excluded.ended_entry,
        end_reason = excluded.end_reason
      """;

  private static final Table<ChangeRow> CHANGES =
      new Table<ChangeRow>("order_changes")
          .integer("time_ns", ChangeRow::timeNs)
          .integer("entry", ChangeRow::entry)
          .integer("order_id", row -> row.order().orderId())
          .integer("order_entry", ChangeRow::orderEntry)
          .text("symbol", row -> row.order().symbol())
          .text("account", row -> row.order().account())
          .text("kind", row -> row.kind().word)
          .text("reject_reason", row -> EnumColumn.REJECT_REASONS.spell(row.rejectReason()))
          .text("side", row -> EnumColumn.SIDES.spell(row.terms().side()))
          .integer("price", row -> row.terms().price())
          .integer("quantity", row -> row.terms().quantity())
          .integer("filled", row -> row.terms().filled())
          .integer("display", row -> row.terms().display())
          .integer("stop_price", row -> row.terms().stopPrice());

  private static final Table<FillRow> FILLS =
      new Table<FillRow>("fills")
          .integer("time_ns", FillRow::timeNs)
          .integer("entry", FillRow::entry)
          .integer("trade_id", row -> row.fill().getTradeId())
          .integer("order_id", row -> row.order().key().orderId())
          .integer("order_entry", row -> row.order().entry())
          .integer("order_sequence", row -> row.order().sequence())
          .integer("price", row -> row.fill().getPrice())
          .integer("quantity", row -> row.fill().getQuantity())
          .text("symbol", row -> row.order().key().symbol())
          .text("account", row -> row.order().key().account())
          .text("side", row -> EnumColumn.SIDES.spell(row.side()))
          .text("liquidity", row -> EnumColumn.LIQUIDITIES.spell(row.fill().getLiquidity()))
          .decimal("fee", row -> row.fill().getFee().isEmpty() ? "0" : row.fill().getFee());

  private static final Table<LedgerRow> LEDGER =
      new Table<LedgerRow>("ledger")
          .integer("time_ns", row -> row.terms().getTimeNs())
          .integer("entry", LedgerRow::entry)
          .text("account", row -> row.terms().getAccount())
          .text("asset", row -> row.terms().getAsset())
          .text("kind", row -> EnumColumn.LEDGER_KINDS.spell(row.terms().getKind()))
          .decimal("amount", row -> Amounts.format(row.amount()))
          .text("symbol", row -> Strings.emptyToNull(row.terms().getSymbol()))
          .integer("trade_id", row -> unlessZero(row.terms().getTradeId()))
          .integer("order_id", row -> row.terms().hasOrderId() ? row.terms().getOrderId() : null)
          .text("movement_id", row -> Strings.emptyToNull(row.terms().getMovementId()))
          .text("counterparty", row -> Strings.emptyToNull(row.terms().getCounterparty()))
          .decimal("held", row -> Strings.emptyToNull(row.terms().getHeld()));

  private static final Table<Map.Entry<TotalKey, BigDecimal>> TOTALS =
      new Table<Map.Entry<TotalKey, BigDecimal>>("ledger_totals")
          .text("account", row -> row.getKey().account())
          .integer("minutes", row -> (long) row.getKey().period().minutes)
          .integer("start_ns", row -> row.getKey().startNs())
          .text("asset", row -> row.getKey().asset())
          .integer("partition_id", row -> (long) row.getKey().partition())
          .decimal("amount", row -> Amounts.format(row.getValue()));

  private static final String ADD_TO_TOTAL =
      """
      ON CONFLICT (account, minutes, start_ns, asset, partition_id) DO UPDATE SET
        amount = numeric_add(ledger_totals.amount, excluded.amount)
      """;

  private static final Table<Map.Entry<CandleKey, CandleRow>> CANDLES =
      new Table<Map.Entry<CandleKey, CandleRow>>("candles")
          .text("symbol", row -> row.getKey().symbol())
          .integer("minutes", row -> (long) row.getKey().period().minutes)
          .integer("start_ns", row -> row.getKey().startNs())
          .integer("open", row -> row.getValue().open())
          .integer("high", row -> row.getValue().high())
          .integer("low", row -> row.getValue().low())
          .integer("close", row -> row.getValue().close())
          .decimal("volume", row -> row.getValue().volume().toPlainString())
          .integer("trades", row -> row.getValue().trades());

  private static final String EXTEND_CANDLE =
      """
      ON CONFLICT (symbol, minutes, start_ns) DO UPDATE SET
        high = CASE WHEN excluded.high > candles.high THEN excluded.high ELSE candles.high END,
        low = CASE WHEN excluded.low < candles.low THEN excluded.low ELSE candles.low END,
        close = excluded.close,
        volume = numeric_add(candles.volume, excluded.volume),
        trades = candles.trades + excluded.trades
      """;

  private Tables() {}

  /** Writes the rows of a batch, inside the caller's transaction. */
  static void write(Connection db, SqlDialect dialect, RowBatch batch) throws SQLException {
    Map<Boolean, List<OrderRow>> ordersByIsNew =
        batch.orders.values().stream()
            .collect(Collectors.partitioningBy(row -> row.id().entry() >= batch.from.nextEntry()));
    INSTRUMENTS.insert(
        db, dialect, List.copyOf(batch.instruments.values()), "ON CONFLICT DO NOTHING");
    ORDERS.insert(db, dialect, ordersByIsNew.getOrDefault(true, List.of()), "");
    ORDERS.insert(db, dialect, ordersByIsNew.getOrDefault(false, List.of()), UPDATE_ORDER);
    CHANGES.insert(db, dialect, batch.changes, "");
    FILLS.insert(db, dialect, batch.fills, "");
    LEDGER.insert(db, dialect, batch.ledger, "");
    TOTALS.insert(db, dialect, List.copyOf(batch.totals.entrySet()), ADD_TO_TOTAL);
    CANDLES.insert(db, dialect, List.copyOf(batch.candles.entrySet()), EXTEND_CANDLE);
  }

  /** Gives SQLite the function by which PostgreSQL adds decimals exactly. */
  static void defineNumericAdd(Connection sqlite) throws SQLException {
    org.sqlite.Function.create(
        sqlite.unwrap(SQLiteConnection.class),
        "numeric_add",
        new org.sqlite.Function() {
          @Override
          protected void xFunc() throws SQLException {
            result(
                new BigDecimal(value_text(0)).add(new BigDecimal(value_text(1))).toPlainString());
          }
        });
  }

  private static @Nullable Long price(Order order) {
    return order.hasPrice() ? order.getPrice() : null;
  }

  private static @Nullable Long stopPrice(Order order) {
    return order.hasStopPrice() ? order.getStopPrice() : null;
  }

  private static @Nullable Long unlessZero(long value) {
    return value == 0 ? null : value;
  }
}
