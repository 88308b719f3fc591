package dev.outcry.backtest.host;

import static dev.outcry.backtest.host.StrategyHost.NEVER;
import static java.util.Objects.requireNonNull;

import dev.outcry.client.LocalBook.PriceLevel;
import dev.outcry.client.Units;
import dev.outcry.replay.strategy.Fill;
import dev.outcry.replay.strategy.Trader;
import dev.outcry.replay.strategy.Trader.OpenOrder;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Balance;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Order;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Place;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Trader} that a {@link StrategyHost} gives its strategy. It builds the strategy's
 * requests, and tracks its orders and position from the reports so far.
 */
final class HostedTrader implements Trader {
  private static final int MAX_OPEN_ORDERS = 100_000;

  /** Cancels have this tag. A new order has its id, which is never 0. */
  static final long CANCEL_TAG = 0;

  private static final long AMEND_TAG = -1;

  private record Entry(OpenOrder order, @Nullable BigDecimal arrivalPrice, boolean cancelling) {}

  final Units units;
  KnownDepth depth = KnownDepth.of(List.of(), List.of());
  List<Balance> balances = List.of();
  long nowNs;
  long wakeAtNs = NEVER;
  boolean running;

  private final Instrument terms;
  private final String account;
  private final Consumer<Request> exchange;
  private final Map<Long, Entry> entries = new LinkedHashMap<>();
  private long nextId;
  private BigDecimal position;

  HostedTrader(StrategyHost.Config config, Consumer<Request> exchange) {
    this.exchange = exchange;
    terms = config.terms();
    account = config.account();
    units = Units.of(terms);
    nextId = config.firstOrderId();
    position = units.quantity(0);
  }

  @Override
  public Instant now() {
    return Instant.EPOCH.plusNanos(nowNs);
  }

  @Override
  public BigDecimal tick() {
    return units.price(terms.getTick());
  }

  @Override
  public BigDecimal lot() {
    return units.quantity(terms.getLot());
  }

  @Override
  public BigDecimal minQuantity() {
    return inLots(units.quantity(terms.getMinQuantity()), RoundingMode.UP).max(lot());
  }

  @Override
  public Optional<BigDecimal> maxQuantity(BigDecimal price) {
    List<BigDecimal> limits = new ArrayList<>();
    if (terms.getMaxQuantity() > 0) {
      limits.add(units.quantity(terms.getMaxQuantity()));
    }
    if (terms.getMaxNotional() > 0 && price.signum() != 0) {
      BigDecimal notional = units.notional(terms.getMaxNotional());
      limits.add(notional.divide(price.abs(), units.quantityScale(), RoundingMode.DOWN));
    }
    return limits.stream().min(BigDecimal::compareTo).map(most -> inLots(most, RoundingMode.DOWN));
  }

  @Override
  public List<PriceLevel> bids(int levels) {
    return depth.bids().apply(Math.min(levels, MAX_LEVELS));
  }

  @Override
  public List<PriceLevel> asks(int levels) {
    return depth.asks().apply(Math.min(levels, MAX_LEVELS));
  }

  @Override
  public BigDecimal position() {
    return position;
  }

  @Override
  public Optional<Funds> baseBalance() {
    return funds(terms.getBase());
  }

  @Override
  public Optional<Funds> quoteBalance() {
    return funds(terms.getQuote());
  }

  @Override
  public List<OpenOrder> orders() {
    return entries.values().stream().map(entry -> entry.order()).toList();
  }

  @Override
  public long limit(Side side, BigDecimal quantity, BigDecimal price) {
    return place(side, quantity, requireNonNull(price, "price"), TimeInForce.TIME_IN_FORCE_GTC);
  }

  @Override
  public long immediate(Side side, BigDecimal quantity, BigDecimal price) {
    return place(side, quantity, requireNonNull(price, "price"), TimeInForce.TIME_IN_FORCE_IOC);
  }

  @Override
  public long market(Side side, BigDecimal quantity) {
    return place(side, quantity, null, TimeInForce.TIME_IN_FORCE_IOC);
  }

  @Override
  public void reprice(long id, BigDecimal price) {
    if (running) {
      Amend.Builder amend = Amend.newBuilder().setOrderId(id).setPrice(units.encodePrice(price));
      if (entries.containsKey(id)) {
        exchange.accept(request(AMEND_TAG).setAmend(amend).build());
      }
    }
  }

  @Override
  public void cancel(long id) {
    Entry entry = entries.get(id);
    if (entry != null && !entry.cancelling()) {
      entries.put(id, new Entry(entry.order(), entry.arrivalPrice(), true));
      exchange.accept(request(CANCEL_TAG).setCancel(Cancel.newBuilder().setOrderId(id)).build());
    }
  }

  @Override
  public void wakeAfter(Duration delay) {
    if (delay.isNegative() || delay.isZero()) {
      throw new IllegalArgumentException("the delay must be positive");
    }
    wakeAtNs =
        delay.compareTo(Duration.ofNanos(NEVER - nowNs)) < 0 ? nowNs + delay.toNanos() : NEVER;
  }

  @Override
  public void stop() {
    cancelAll();
    running = false;
  }

  /**
   * Updates an order and the position from a report, and returns its fill if it has one. The price
   * comes from the report too, since a request to change it may be rejected.
   */
  @Nullable Fill apply(Report report) {
    Fill fill = fillOf(report);
    Order reported = report.getOrder();
    Entry entry = entries.get(reported.getOrderId());
    if (entry != null) {
      OpenOrder was = entry.order();
      BigDecimal price = reported.hasPrice() ? units.price(reported.getPrice()) : was.price();
      BigDecimal open = fill == null ? was.open() : was.open().subtract(fill.quantity());
      OpenOrder now = new OpenOrder(was.id(), was.side(), price, open);
      entries.put(now.id(), new Entry(now, entry.arrivalPrice(), entry.cancelling()));
      position = fill == null ? position : position.add(fill.signedQuantity());
    }
    return fill;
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
        entry.order().id(),
        entry.order().side(),
        units.price(report.getFill().getPrice()),
        units.quantity(report.getFill().getQuantity()),
        report.getFill().getLiquidity(),
        fee.isEmpty() ? BigDecimal.ZERO : new BigDecimal(fee),
        entry.arrivalPrice());
  }

  /** Returns whether it was one of these orders. */
  boolean remove(long id) {
    return entries.remove(id) != null;
  }

  private Optional<Funds> funds(String asset) {
    if (asset.isEmpty()) {
      return Optional.empty();
    }
    return balances.stream()
        .filter(has -> has.getAsset().equals(asset))
        .map(has -> new Funds(asset, new BigDecimal(has.getFree()), new BigDecimal(has.getHeld())))
        .findFirst()
        .or(() -> Optional.of(new Funds(asset, BigDecimal.ZERO, BigDecimal.ZERO)));
  }

  private Request.Builder request(long tag) {
    return Request.newBuilder().setSymbol(terms.getSymbol()).setAccount(account).setTag(tag);
  }

  private long place(Side side, BigDecimal quantity, @Nullable BigDecimal price, TimeInForce life) {
    if (!running) {
      throw new IllegalStateException("the strategy has stopped");
    }
    if (entries.size() == MAX_OPEN_ORDERS) {
      throw new IllegalStateException(MAX_OPEN_ORDERS + " orders are open already");
    }
    Place.Builder place =
        Place.newBuilder()
            .setSide(side)
            .setQuantity(units.encodeQuantity(quantity))
            .setTimeInForce(life)
            .setSelfTradePrevention(SelfTradePrevention.SELF_TRADE_PREVENTION_CANCEL_RESTING);
    if (price == null) {
      place.setType(OrderType.ORDER_TYPE_MARKET);
    } else {
      place.setPrice(units.encodePrice(price));
    }
    long id = nextId++;
    entries.put(id, new Entry(new OpenOrder(id, side, price, quantity), depth.mid(), false));
    exchange.accept(request(id).setPlace(place.setOrderId(id)).build());
    return id;
  }

  private BigDecimal inLots(BigDecimal quantity, RoundingMode rounding) {
    return quantity.divide(lot(), 0, rounding).multiply(lot());
  }
}
