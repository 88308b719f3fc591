package dev.outcry.history.read;

import dev.outcry.history.EnumColumn;
import dev.outcry.v1.Aggressor;
import dev.outcry.v1.Fill;
import dev.outcry.v1.FillRecord;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderRecord;
import dev.outcry.v1.Trade;
import dev.outcry.wire.Amounts;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.LongConsumer;

/** Turns rows into the API's messages. */
final class RowMessages {
  private RowMessages() {}

  static Instrument instrument(ResultSet row) throws SQLException {
    return Instrument.newBuilder()
        .setPriceScale(row.getInt("price_scale"))
        .setQuantityScale(row.getInt("quantity_scale"))
        .setQuote(text(row, "quote"))
        .build();
  }

  static OrderRecord order(ResultSet row, Instrument instrument) throws SQLException {
    Order.Builder order =
        Order.newBuilder()
            .setSymbol(row.getString("symbol"))
            .setAccount(row.getString("account"))
            .setOrderId(row.getLong("order_id"))
            .setTimeInForce(EnumColumn.TIMES_IN_FORCE.read(row.getString("time_in_force")))
            .setPostOnly(row.getBoolean("post_only"))
            .setSelfTradePrevention(
                EnumColumn.SELF_TRADE_MODES.read(row.getString("self_trade_prevention")));
    ifSet(row, "expire_at_ns", order::setExpireAtNs);
    withTerms(order, row, "", row.getLong("filled"));
    if (row.getLong("ended_entry") != 0) {
      order.clearOpen().setEndReason(EnumColumn.END_REASONS.read(row.getString("end_reason")));
    }
    return OrderRecord.newBuilder()
        .setOrder(order)
        .setSequence(row.getLong("sequence"))
        .setTimeNs(row.getLong("time_ns"))
        .setEndedNs(row.getLong("ended_ns"))
        .setRejectReason(EnumColumn.REJECT_REASONS.read(row.getString("reject_reason")))
        .setPriceScale(instrument.getPriceScale())
        .setQuantityScale(instrument.getQuantityScale())
        .build();
  }

  /** Makes an order live, with the terms in the columns whose names have this prefix. */
  static Order.Builder withTerms(Order.Builder order, ResultSet row, String prefix, long filled)
      throws SQLException {
    order.clearEndReason().clearPrice().clearStopPrice();
    ifSet(row, prefix + "price", order::setPrice);
    ifSet(row, prefix + "stop_price", order::setStopPrice);
    return order
        .setSide(EnumColumn.SIDES.read(row.getString(prefix + "side")))
        .setDisplay(row.getLong(prefix + "display"))
        .setQuantity(row.getLong(prefix + "quantity"))
        .setFilled(filled)
        .setOpen(order.getQuantity() - filled);
  }

  static Fill fill(ResultSet row) throws SQLException {
    String fee = row.getString("fee");
    return Fill.newBuilder()
        .setTradeId(row.getLong("trade_id"))
        .setPrice(row.getLong("price"))
        .setQuantity(row.getLong("quantity"))
        .setLiquidity(EnumColumn.LIQUIDITIES.read(row.getString("liquidity")))
        .setFee(fee.equals("0") ? "" : decimal(row, "fee").toPlainString())
        .build();
  }

  static FillRecord fillRecord(ResultSet row, Instrument instrument) throws SQLException {
    return FillRecord.newBuilder()
        .setTimeNs(row.getLong("time_ns"))
        .setSymbol(row.getString("symbol"))
        .setAccount(row.getString("account"))
        .setOrderId(row.getLong("order_id"))
        .setOrderSequence(row.getLong("order_sequence"))
        .setSide(EnumColumn.SIDES.read(row.getString("side")))
        .setFill(fill(row))
        .setFeeAsset(instrument.getQuote())
        .setPriceScale(instrument.getPriceScale())
        .setQuantityScale(instrument.getQuantityScale())
        .build();
  }

  /** Reads a trade from its buyer's fill. */
  static Trade trade(ResultSet row, Instrument instrument) throws SQLException {
    return Trade.newBuilder()
        .setSymbol(row.getString("symbol"))
        .setTradeId(row.getLong("trade_id"))
        .setPrice(row.getLong("price"))
        .setQuantity(row.getLong("quantity"))
        .setAggressor(
            switch (EnumColumn.LIQUIDITIES.read(row.getString("liquidity"))) {
              case LIQUIDITY_TAKER -> Aggressor.AGGRESSOR_BUY;
              case LIQUIDITY_MAKER -> Aggressor.AGGRESSOR_SELL;
              default -> Aggressor.AGGRESSOR_AUCTION;
            })
        .setTimeNs(row.getLong("time_ns"))
        .setPriceScale(instrument.getPriceScale())
        .setQuantityScale(instrument.getQuantityScale())
        .build();
  }

  static LedgerEntry ledgerEntry(ResultSet row) throws SQLException {
    LedgerEntry.Builder entry =
        LedgerEntry.newBuilder()
            .setTimeNs(row.getLong("time_ns"))
            .setAccount(row.getString("account"))
            .setAsset(row.getString("asset"))
            .setKind(EnumColumn.LEDGER_KINDS.read(row.getString("kind")))
            .setAmount(Amounts.format(decimal(row, "amount")))
            .setMovementId(text(row, "movement_id"))
            .setCounterparty(text(row, "counterparty"))
            .setSymbol(text(row, "symbol"))
            .setTradeId(row.getLong("trade_id"));
    ifSet(row, "order_id", entry::setOrderId);
    if (row.getString("held") != null) {
      entry.setHeld(Amounts.format(decimal(row, "held")));
    }
    return entry.build();
  }

  /** Reads it as text, which is exact in both databases. It may come with an exponent. */
  static BigDecimal decimal(ResultSet row, String column) throws SQLException {
    return new BigDecimal(row.getString(column));
  }

  static void ifSet(ResultSet row, String column, LongConsumer action) throws SQLException {
    long value = row.getLong(column);
    if (!row.wasNull()) {
      action.accept(value);
    }
  }

  private static String text(ResultSet row, String column) throws SQLException {
    return Objects.requireNonNullElse(row.getString(column), "");
  }
}
