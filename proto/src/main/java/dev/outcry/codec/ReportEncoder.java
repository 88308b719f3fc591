package dev.outcry.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import org.jspecify.annotations.Nullable;

/** Encodes {@link Report}s for an {@link EventBatchEncoder}, from builders that are never built. */
public final class ReportEncoder {
  final FieldWriter out = new FieldWriter(0);
  private int count;

  /** Adds a report. The order's symbol and account come as UTF-8, and not from its builder. */
  public void add(
      ReportType type,
      byte[] symbol,
      byte[] account,
      Order.Builder order,
      Fill.@Nullable Builder fill,
      long sequence,
      long timeNs) {
    count++;
    int start = out.begin(EventBatch.REPORTS_FIELD_NUMBER);
    out.number(Report.TYPE_FIELD_NUMBER, type.getNumber());
    writeOrder(symbol, account, order);
    if (fill != null) {
      writeFill(fill);
    }
    out.number(Report.SEQUENCE_FIELD_NUMBER, sequence)
        .number(Report.TIME_NS_FIELD_NUMBER, timeNs)
        .end(start);
  }

  public int count() {
    return count;
  }

  public int size() {
    return out.size();
  }

  public void clear() {
    out.clear();
    count = 0;
  }

  private void writeOrder(byte[] symbol, byte[] account, Order.Builder order) {
    int start = out.begin(Report.ORDER_FIELD_NUMBER);
    out.text(Order.SYMBOL_FIELD_NUMBER, symbol)
        .text(Order.ACCOUNT_FIELD_NUMBER, account)
        .number(Order.ORDER_ID_FIELD_NUMBER, order.getOrderId())
        .number(Order.SIDE_FIELD_NUMBER, order.getSideValue());
    if (order.hasPrice()) {
      out.optionalSigned(Order.PRICE_FIELD_NUMBER, order.getPrice());
    }
    out.number(Order.QUANTITY_FIELD_NUMBER, order.getQuantity())
        .number(Order.FILLED_FIELD_NUMBER, order.getFilled())
        .number(Order.OPEN_FIELD_NUMBER, order.getOpen())
        .number(Order.TIME_IN_FORCE_FIELD_NUMBER, order.getTimeInForceValue())
        .number(Order.END_REASON_FIELD_NUMBER, order.getEndReasonValue())
        .number(Order.DISPLAY_FIELD_NUMBER, order.getDisplay());
    if (order.hasStopPrice()) {
      out.optionalSigned(Order.STOP_PRICE_FIELD_NUMBER, order.getStopPrice());
    }
    if (order.hasExpireAtNs()) {
      out.optional(Order.EXPIRE_AT_NS_FIELD_NUMBER, order.getExpireAtNs());
    }
    out.number(Order.POST_ONLY_FIELD_NUMBER, order.getPostOnly() ? 1 : 0)
        .number(Order.SELF_TRADE_PREVENTION_FIELD_NUMBER, order.getSelfTradePreventionValue())
        .end(start);
  }

  private void writeFill(Fill.Builder fill) {
    int start = out.begin(Report.FILL_FIELD_NUMBER);
    out.number(Fill.TRADE_ID_FIELD_NUMBER, fill.getTradeId())
        .number(Fill.PRICE_FIELD_NUMBER, CodedOutputStream.encodeZigZag64(fill.getPrice()))
        .number(Fill.QUANTITY_FIELD_NUMBER, fill.getQuantity())
        .number(Fill.LIQUIDITY_FIELD_NUMBER, fill.getLiquidityValue())
        .text(Fill.FEE_FIELD_NUMBER, fill.getFee().getBytes(UTF_8))
        .end(start);
  }
}
