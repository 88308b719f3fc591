package dev.outcry.matcher.market;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.book.OrderBook;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.wire.FieldWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A few reports, encoded as fields of an {@link EventBatch}. */
public final class ReportEncoder {
  private final FieldWriter out = new FieldWriter();
  private int count;

  /** Describes a live order as a report would. */
  static Order.Builder describe(InstrumentMarket market, dev.outcry.book.Order order) {
    var one = new ReportEncoder();
    one.add(
        market, ReportType.REPORT_TYPE_UNSPECIFIED, order, EndReason.END_REASON_UNSPECIFIED, null);
    return one.decode().get(0).getOrder().toBuilder();
  }

  public int count() {
    return count;
  }

  public FieldWriter encoded() {
    return out;
  }

  void add(
      InstrumentMarket market,
      ReportType type,
      dev.outcry.book.Order order,
      EndReason end,
      @Nullable Fill fill) {
    count++;
    int report = out.begin(EventBatch.REPORTS_FIELD_NUMBER);
    out.number(Report.TYPE_FIELD_NUMBER, type.getNumber());
    writeOrder(market, order, end);
    if (fill != null) {
      out.message(Report.FILL_FIELD_NUMBER, fill);
    }
    out.number(Report.SEQUENCE_FIELD_NUMBER, market.sequence())
        .number(Report.TIME_NS_FIELD_NUMBER, market.timeNs())
        .end(report);
  }

  List<Report> decode() {
    try {
      return EventBatch.parseFrom(out.toByteArray()).getReportsList();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("a report was encoded wrongly", e);
    }
  }

  void clear() {
    out.clear();
    count = 0;
  }

  private void writeOrder(InstrumentMarket market, dev.outcry.book.Order order, EndReason end) {
    int start = out.begin(Report.ORDER_FIELD_NUMBER);
    out.text(Order.SYMBOL_FIELD_NUMBER, market.symbolUtf8())
        .text(Order.ACCOUNT_FIELD_NUMBER, market.accounts().get(order.account()).nameUtf8)
        .number(Order.ORDER_ID_FIELD_NUMBER, order.id())
        .number(Order.SIDE_FIELD_NUMBER, BookTypes.api(order.side()).getNumber());
    if (order.price() != OrderBook.NONE) {
      out.presentSigned(Order.PRICE_FIELD_NUMBER, order.price());
    }
    out.number(Order.QUANTITY_FIELD_NUMBER, order.quantity())
        .number(Order.FILLED_FIELD_NUMBER, order.filled())
        .number(Order.OPEN_FIELD_NUMBER, order.open())
        .number(Order.TIME_IN_FORCE_FIELD_NUMBER, BookTypes.api(order.timeInForce()).getNumber())
        .number(Order.END_REASON_FIELD_NUMBER, end.getNumber())
        .number(Order.DISPLAY_FIELD_NUMBER, order.display());
    if (order.stopPrice() != OrderBook.NONE) {
      out.presentSigned(Order.STOP_PRICE_FIELD_NUMBER, order.stopPrice());
    }
    if (order.expireAt() != OrderBook.NONE) {
      out.present(Order.EXPIRE_AT_NS_FIELD_NUMBER, order.expireAt());
    }
    out.number(Order.POST_ONLY_FIELD_NUMBER, order.postOnly() ? 1 : 0);
    if (order.selfTradePrevention() != SelfTradePrevention.NONE) {
      out.number(
          Order.SELF_TRADE_PREVENTION_FIELD_NUMBER,
          BookTypes.api(order.selfTradePrevention()).getNumber());
    }
    out.end(start);
  }
}
