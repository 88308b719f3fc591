package dev.outcry.backtest.host;

import dev.outcry.client.Units;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Trader.OpenOrder;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Place;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tracks a strategy's orders and position from the reports so far, and builds its requests. */
final class Blotter {
  private static final int MAX_OPEN_ORDERS = 100_000;

  /** Cancels have this tag. A new order has its id, which is never 0. */
  static final long CANCEL_TAG = 0;

  private static final long AMEND_TAG = -1;

  private static final class Entry {
    OpenOrder order;
    final @Nullable BigDecimal arrivalPrice;
    boolean cancelling;

    Entry(OpenOrder order, @Nullable BigDecimal arrivalPrice) {
      this.order = order;
      this.arrivalPrice = arrivalPrice;
    }
  }

  private final StrategyHost.Config config;
  private final Units units;
  private final Consumer<Request> exchange;
  private final Map<Long, Entry> entries = new LinkedHashMap<>();
  private long nextId;
  private BigDecimal position;

  Blotter(StrategyHost.Config config, Consumer<Request> exchange) {
    this.config = config;
    this.exchange = exchange;
    units = Units.of(config.terms());
    nextId = config.firstOrderId();
    position = units.quantity(0);
  }

  BigDecimal position() {
    return position;
  }

  List<OpenOrder> orders() {
    return entries.values().stream().map(entry -> entry.order).toList();
  }

  long place(
      Side side,
      BigDecimal quantity,
      @Nullable BigDecimal price,
      TimeInForce timeInForce,
      @Nullable BigDecimal arrivalPrice) {
    if (entries.size() == MAX_OPEN_ORDERS) {
      throw new IllegalStateException(MAX_OPEN_ORDERS + " orders are open already");
    }
    Place.Builder place =
        Place.newBuilder()
            .setSide(side)
            .setQuantity(units.encodeQuantity(quantity))
            .setTimeInForce(timeInForce)
            .setSelfTradePrevention(SelfTradePrevention.SELF_TRADE_PREVENTION_CANCEL_RESTING);
    if (price == null) {
      place.setType(OrderType.ORDER_TYPE_MARKET);
    } else {
      place.setPrice(units.encodePrice(price));
    }
    long id = nextId++;
    entries.put(id, new Entry(new OpenOrder(id, side, price, quantity), arrivalPrice));
    exchange.accept(request(id).setPlace(place.setOrderId(id)).build());
    return id;
  }

  void cancel(long id) {
    Entry entry = entries.get(id);
    if (entry != null && !entry.cancelling) {
      entry.cancelling = true;
      exchange.accept(request(CANCEL_TAG).setCancel(Cancel.newBuilder().setOrderId(id)).build());
    }
  }

  void reprice(long id, BigDecimal price) {
    Amend.Builder amend = Amend.newBuilder().setOrderId(id).setPrice(units.encodePrice(price));
    if (entries.containsKey(id)) {
      exchange.accept(request(AMEND_TAG).setAmend(amend).build());
    }
  }

  /** Takes an order's price from a report, since a request to change it may be rejected. */
  void updatePrice(Order reported) {
    Entry entry = entries.get(reported.getOrderId());
    if (entry != null && reported.hasPrice()) {
      OpenOrder was = entry.order;
      entry.order =
          new OpenOrder(was.id(), was.side(), units.price(reported.getPrice()), was.open());
    }
  }

  /** Null unless the report is of a fill of one of these orders. */
  @Nullable Fill fillOf(Report report) {
    Entry entry = entries.get(report.getOrder().getOrderId());
    if (entry == null || !report.hasFill()) {
      return null;
    }
    String fee = report.getFill().getFee();
    return new Fill(
        Instant.EPOCH.plusNanos(report.getTimeNs()),
        entry.order.id(),
        entry.order.side(),
        units.price(report.getFill().getPrice()),
        units.quantity(report.getFill().getQuantity()),
        report.getFill().getLiquidity(),
        fee.isEmpty() ? BigDecimal.ZERO : new BigDecimal(fee),
        entry.arrivalPrice);
  }

  void applyFill(Fill fill) {
    Entry entry = Objects.requireNonNull(entries.get(fill.orderId()));
    OpenOrder was = entry.order;
    BigDecimal open = was.open().subtract(fill.quantity());
    entry.order = new OpenOrder(was.id(), was.side(), was.price(), open);
    position = position.add(fill.signedQuantity());
  }

  /** Returns whether it was one of these orders. */
  boolean remove(long id) {
    return entries.remove(id) != null;
  }

  private Request.Builder request(long tag) {
    return Request.newBuilder()
        .setSymbol(config.terms().getSymbol())
        .setAccount(config.account())
        .setTag(tag);
  }
}
