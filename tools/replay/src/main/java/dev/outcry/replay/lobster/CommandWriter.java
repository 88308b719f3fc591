package dev.outcry.replay.lobster;

import dev.outcry.replay.rows.OrderRow;
import dev.outcry.replay.rows.RowAction;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Queues the order rows that LOBSTER messages are translated into. */
final class CommandWriter {
  /** An incoming order has no id in the file, so it gets this plus its line. */
  private static final long INCOMING_IDS = 9_000_000_000L;

  final Queue<OrderRow> rows = new ArrayDeque<>();
  private final long midnightNs;
  private RowAction phase = RowAction.OPEN;
  private long line;
  private long timeNs;

  CommandWriter(long midnightNs) {
    this.midnightNs = midnightNs;
  }

  static String incomingId(LobsterMessage execution) {
    return Long.toString(INCOMING_IDS + execution.line());
  }

  /** The rows that follow take this message's line and time. */
  void begin(LobsterMessage message) {
    line = message.line();
    timeNs = midnightNs + message.timeNs();
  }

  boolean isTrading() {
    return phase == RowAction.OPEN;
  }

  void phase(RowAction next) {
    if (next != phase) {
      phase = next;
      change(next, "", null);
    }
  }

  /** Nasdaq accepts orders during a halt. Here only an auction does, so this starts one. */
  void place(VenueOrder order) {
    if (phase == RowAction.HALT) {
      phase(RowAction.AUCTION);
    }
    newOrder(order.id(), order.bid, order.price, order.open, false);
  }

  void cancel(VenueOrder order) {
    change(RowAction.CANCEL, order.id(), null);
  }

  void reduce(VenueOrder order, long size) {
    change(RowAction.REDUCE, order.id(), BigDecimal.valueOf(size));
  }

  /** Writes the IOC order that caused an execution. The book decides what it trades with. */
  void aggress(LobsterMessage execution) {
    newOrder(incomingId(execution), !execution.bid(), execution.reach(), execution.size(), true);
  }

  private void newOrder(String id, boolean bid, long price, long size, boolean incoming) {
    Side side = bid ? Side.SIDE_BUY : Side.SIDE_SELL;
    BigDecimal dollars = BigDecimal.valueOf(price, LobsterMessage.PRICE_SCALE);
    add(RowAction.NEW, id, side, dollars, BigDecimal.valueOf(size), incoming);
  }

  private void change(RowAction action, String id, @Nullable BigDecimal size) {
    add(action, id, Side.SIDE_UNSPECIFIED, null, size, false);
  }

  private void add(
      RowAction action,
      String id,
      Side side,
      @Nullable BigDecimal price,
      @Nullable BigDecimal size,
      boolean incoming) {
    rows.add(
        new OrderRow(
            line,
            action,
            "",
            incoming ? "lobster-taker" : "lobster-maker",
            id,
            side,
            OrderType.ORDER_TYPE_LIMIT,
            price,
            size,
            null,
            null,
            incoming ? TimeInForce.TIME_IN_FORCE_IOC : TimeInForce.TIME_IN_FORCE_GTC,
            false,
            SelfTradePrevention.SELF_TRADE_PREVENTION_UNSPECIFIED,
            timeNs,
            null,
            "",
            null));
  }
}
