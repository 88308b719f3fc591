package dev.outcry.history.read;

import com.google.common.collect.ObjectArrays;
import dev.outcry.history.ChangeKind;
import dev.outcry.history.EnumColumn;
import dev.outcry.v1.Amend;
import dev.outcry.v1.GetOrderHistoryRequest;
import dev.outcry.v1.GetOrderHistoryResponse;
import dev.outcry.v1.HistoryCoverage;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderEvent;
import dev.outcry.v1.OrderEventType;
import dev.outcry.v1.OrderRecord;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** Finds one order, and reads a page of what happened to it. */
final class OrderLifeQuery {
  /** The order's changes, the requests for its id that found no live order, and its fills. */
  private static final String EVENTS =
      """
      (SELECT %1$s FROM order_changes WHERE order_entry = ?
       UNION ALL SELECT %1$s FROM order_changes
         WHERE order_entry = 0 AND account = ? AND order_id = ? AND symbol = ?
           AND time_ns BETWEEN ? AND ?
       UNION ALL SELECT time_ns, entry, NULL, NULL, side, price, quantity, NULL, NULL, NULL,
         trade_id, liquidity, CAST(fee AS text) FROM fills WHERE order_entry = ?) AS events
      WHERE true
      """
          .formatted(
              "time_ns, entry, kind, reject_reason, side, price, quantity, filled, display,"
                  + " stop_price, CAST(NULL AS bigint) AS trade_id, NULL AS liquidity, NULL AS fee");

  /** A request that comes this long after an order's end at most is still shown with it. */
  private static final long LATE_NS = TimeUnit.MINUTES.toNanos(1);

  /** An order's row. {@code end} has the entry 0 while it is live. */
  private record Found(OrderRecord record, Order first, RowKey start, RowKey end) {
    boolean isRejected() {
      return record.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED;
    }
  }

  private final PageScan page;
  private final GetOrderHistoryRequest request;

  OrderLifeQuery(PageScan page, GetOrderHistoryRequest request) {
    this.page = page;
    this.request = request;
  }

  GetOrderHistoryResponse run() {
    Found order = choose().orElseThrow(this::notFound);
    page.mark.setOrderSequence(order.record().getSequence());
    // Retention may have taken some of its events, or a later order with the same id.
    HistoryCoverage.Builder coverage = TradingQueries.orderCoverage(page);
    if (order.start().timeNs() >= coverage.getBeginsNs()) {
      coverage.clearBeginsNs();
    }
    if (order.start().timeNs() >= coverage.getUnfilledOrdersBeginNs()) {
      coverage.clearUnfilledOrdersBeginNs();
    }
    return GetOrderHistoryResponse.newBuilder()
        .setOrder(order.record())
        .addAllEvents(order.isRejected() ? List.of(rejection(order)) : events(order))
        .setNextPageToken(page.nextToken())
        .setCoverage(coverage)
        .build();
  }

  private Optional<Found> choose() {
    if (!page.isFirstPage() || request.hasSequence()) {
      long sequence = page.isFirstPage() ? request.getSequence() : page.mark.getOrderSequence();
      return find("sequence = ?", "DESC", sequence);
    }
    Optional<Found> latest = find("true", "DESC");
    if (latest.isEmpty() || !latest.get().isRejected()) {
      return latest;
    }
    return find("reject_reason IS NULL", "DESC")
        .filter(held -> held.end().entry() == 0 || held.end().compareTo(latest.get().start()) > 0)
        .or(() -> latest);
  }

  private Optional<Found> find(String condition, String direction, Object... arguments) {
    String sql =
        """
        SELECT * FROM orders WHERE order_id = ? AND account = ? AND symbol || '' = ? AND %s
        ORDER BY time_ns %2$s, entry %2$s LIMIT 1
        """
            .formatted(condition, direction);
    // The || keeps the database from walking all of the symbol's orders by their own index.
    Object[] id = {request.getOrderId(), request.getAccount(), request.getSymbol()};
    return page.db
        .select(sql, ObjectArrays.concat(id, arguments, Object.class))
        .map((row, context) -> found(row))
        .findOne();
  }

  private Found found(ResultSet row) throws SQLException {
    OrderRecord record = RowMessages.order(row, page.instrument(request.getSymbol()));
    return new Found(
        record,
        RowMessages.withTerms(record.getOrder().toBuilder(), row, "first_", 0).build(),
        RowKey.of(row),
        new RowKey(record.getEndedNs(), row.getLong("ended_entry")));
  }

  private StatusRuntimeException notFound() {
    HistoryCoverage lacks = TradingQueries.orderCoverage(page).build();
    String why =
        "the history has no order %s of account %s in %s%s"
            .formatted(
                Long.toUnsignedString(request.getOrderId()),
                request.getAccount(),
                request.getSymbol(),
                request.hasSequence() ? " with that sequence" : "");
    if (lacks.getBeginsNs() != 0) {
      why += "; it begins at " + Instant.ofEpochSecond(0, lacks.getBeginsNs());
    }
    if (lacks.getUnfilledOrdersBeginNs() != 0) {
      why +=
          "; it keeps unfilled orders from "
              + Instant.ofEpochSecond(0, lacks.getUnfilledOrdersBeginNs());
    }
    why += lacks.getBehind() ? "; it is behind" : "";
    return Status.NOT_FOUND.withDescription(why).asRuntimeException();
  }

  /** An order's events include a cancel that came late, unless the id had been used again. */
  private List<OrderEvent> events(Found order) {
    RowKey start = order.start();
    RowKey pageStart = page.isFirstPage() ? start : page.last();
    page.keepAfter(start);
    find(
            "reject_reason IS NULL AND (time_ns, entry) > (?, ?)",
            "ASC",
            start.timeNs(),
            start.entry())
        .ifPresent(next -> page.keepBefore(next.start()));
    SortedMap<RowKey, OrderEvent> events = new TreeMap<>();
    RowKey end = order.end();
    List<Object> arguments =
        List.of(
            start.entry(),
            request.getAccount(),
            request.getOrderId(),
            request.getSymbol(),
            end.timeNs(),
            end.timeNs() + LATE_NS,
            start.entry());
    page.read(EVENTS, arguments, row -> Map.entry(RowKey.of(row), event(order, row)))
        .forEach(event -> events.put(event.getKey(), event.getValue()));
    if (page.isFirstPage() && order.record().getSequence() != 0) {
      events.put(start, event(OrderEventType.ORDER_EVENT_TYPE_ACCEPTED, start, order.first()));
    }
    if (end.compareTo(pageStart) > 0
        && page.includes(end.entry())
        && (page.isLastPage() || end.compareTo(page.last()) < 0)) {
      events.put(end, event(OrderEventType.ORDER_EVENT_TYPE_ENDED, end, order.record().getOrder()));
    }
    return List.copyOf(events.values());
  }

  private static OrderEvent event(OrderEventType type, RowKey at, Order order) {
    return OrderEvent.newBuilder().setType(type).setTimeNs(at.timeNs()).setOrder(order).build();
  }

  private OrderEvent event(Found order, ResultSet row) throws SQLException {
    OrderEvent.Builder event = OrderEvent.newBuilder().setTimeNs(row.getLong("time_ns"));
    String word = row.getString("kind");
    if (word == null) {
      return event
          .setType(OrderEventType.ORDER_EVENT_TYPE_FILL)
          .setFill(RowMessages.fill(row))
          .build();
    }
    ChangeKind kind = ChangeKind.read(word);
    if (kind != ChangeKind.CHANGED && kind != ChangeKind.TRIGGERED) {
      return event
          .setType(OrderEventType.ORDER_EVENT_TYPE_REJECTED)
          .setRequest(rejectedRequest(kind, row))
          .setRejectReason(EnumColumn.REJECT_REASONS.read(row.getString("reject_reason")))
          .build();
    }
    return event
        .setType(
            kind == ChangeKind.CHANGED
                ? OrderEventType.ORDER_EVENT_TYPE_CHANGED
                : OrderEventType.ORDER_EVENT_TYPE_TRIGGERED)
        .setOrder(RowMessages.withTerms(order.first().toBuilder(), row, "", row.getLong("filled")))
        .build();
  }

  private Request.Builder rejectedRequest(ChangeKind kind, ResultSet row) throws SQLException {
    Request.Builder asked = newRequest();
    long id = request.getOrderId();
    switch (kind) {
      case REDUCE -> asked.getReduceBuilder().setOrderId(id).setQuantity(row.getLong("quantity"));
      case AMEND -> {
        Amend.Builder amend = asked.getAmendBuilder().setOrderId(id);
        RowMessages.ifSet(row, "price", amend::setPrice);
        RowMessages.ifSet(row, "quantity", amend::setQuantity);
        RowMessages.ifSet(row, "display", amend::setDisplay);
        RowMessages.ifSet(row, "stop_price", amend::setStopPrice);
      }
      case REPLACE -> {
        Replace.Builder replace = asked.getReplaceBuilder().setOrderId(id);
        replace.setSide(EnumColumn.SIDES.read(row.getString("side")));
        RowMessages.ifSet(row, "price", replace::setPrice);
        RowMessages.ifSet(row, "quantity", replace::setQuantity);
        RowMessages.ifSet(row, "display", replace::setDisplay);
        RowMessages.ifSet(row, "stop_price", replace::setStopPrice);
      }
      default -> asked.getCancelBuilder().setOrderId(id);
    }
    return asked;
  }

  private OrderEvent rejection(Found found) {
    Order order = found.first();
    Place.Builder place =
        Place.newBuilder()
            .setOrderId(order.getOrderId())
            .setSide(order.getSide())
            .setQuantity(order.getQuantity())
            .setTimeInForce(order.getTimeInForce())
            .setPostOnly(order.getPostOnly())
            .setSelfTradePrevention(order.getSelfTradePrevention());
    RejectReason reason = found.record().getRejectReason();
    // The row has no type, but these two reasons are the only way for it to disagree with the
    // price.
    boolean limit =
        order.hasPrice()
            ? reason != RejectReason.REJECT_REASON_PRICE_NOT_ALLOWED
            : reason == RejectReason.REJECT_REASON_PRICE_MISSING;
    place.setType(limit ? OrderType.ORDER_TYPE_LIMIT : OrderType.ORDER_TYPE_MARKET);
    if (order.hasPrice()) {
      place.setPrice(order.getPrice());
    }
    if (order.hasStopPrice()) {
      place.setStopPrice(order.getStopPrice());
    }
    if (order.hasExpireAtNs()) {
      place.setExpireAtNs(order.getExpireAtNs());
    }
    if (order.getDisplay() != 0) {
      place.setDisplay(order.getDisplay());
    }
    return OrderEvent.newBuilder()
        .setType(OrderEventType.ORDER_EVENT_TYPE_REJECTED)
        .setTimeNs(found.start().timeNs())
        .setRequest(newRequest().setPlace(place))
        .setRejectReason(reason)
        .build();
  }

  private Request.Builder newRequest() {
    return Request.newBuilder().setSymbol(request.getSymbol()).setAccount(request.getAccount());
  }
}
