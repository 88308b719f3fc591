package dev.outcry.client;

import dev.outcry.v1.OrderType;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import dev.outcry.wire.Amounts;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Builds an order from decimals, such as {@code market.buy("10").limit("101.50").postOnly()}. It
 * needs {@link #limit} or {@link #atMarket}, and rests until cancelled unless told otherwise. A
 * decimal with too many places throws a {@link RejectedException}.
 */
public final class NewOrder implements Instruction {
  private static final AtomicLong LAST_ID = new AtomicLong();

  private final Place.Builder place = Place.newBuilder();
  private final String symbol;
  private final Units units;

  NewOrder(String symbol, Units units, Side side, BigDecimal quantity) {
    this.symbol = symbol;
    this.units = units;
    place.setOrderId(nextId()).setSide(side).setQuantity(units.encodeQuantity(quantity));
  }

  /** Ids follow the clock in microseconds: unique across restarts, and exact in JavaScript. */
  private static long nextId() {
    long micros = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
    return LAST_ID.updateAndGet(last -> Math.max(last + 1, micros));
  }

  /** Returns the order's id, which is generated unless one was set. */
  public long id() {
    return place.getOrderId();
  }

  /** Sets the id, which must be unique among the account's live orders in the instrument. */
  public NewOrder id(long orderId) {
    place.setOrderId(orderId);
    return this;
  }

  /** Trades at this price or better. */
  public NewOrder limit(BigDecimal price) {
    place.setPrice(units.encodePrice(price));
    return this;
  }

  /** As {@link #limit(BigDecimal)}. */
  public NewOrder limit(String price) {
    return limit(new BigDecimal(price));
  }

  /** Trades at any price, and never rests. */
  public NewOrder atMarket() {
    place.setType(OrderType.ORDER_TYPE_MARKET);
    return this;
  }

  NewOrder spend(BigDecimal amount) {
    place.setSpend(Amounts.format(amount));
    return atMarket();
  }

  /** Makes it a stop order, which enters the book after a trade at or beyond this price. */
  public NewOrder stop(BigDecimal price) {
    place.setStopPrice(units.encodePrice(price));
    return this;
  }

  /** As {@link #stop(BigDecimal)}. */
  public NewOrder stop(String price) {
    return stop(new BigDecimal(price));
  }

  /** Makes it an iceberg order, which shows only this quantity at a time. */
  public NewOrder iceberg(BigDecimal display) {
    place.setDisplay(units.encodeQuantity(display));
    return this;
  }

  /** As {@link #iceberg(BigDecimal)}. */
  public NewOrder iceberg(String display) {
    return iceberg(new BigDecimal(display));
  }

  /** Trades what it can at once, and cancels the rest. */
  public NewOrder immediateOrCancel() {
    return timeInForce(TimeInForce.TIME_IN_FORCE_IOC);
  }

  /** Trades in full at once, or not at all. */
  public NewOrder fillOrKill() {
    return timeInForce(TimeInForce.TIME_IN_FORCE_FOK);
  }

  /** Rests until the instrument's next daily close. */
  public NewOrder day() {
    return timeInForce(TimeInForce.TIME_IN_FORCE_DAY);
  }

  /** Rests until this instant, which must come before the year 2262. */
  public NewOrder goodTill(Instant expiry) {
    try {
      place.setExpireAtNs(ChronoUnit.NANOS.between(Instant.EPOCH, expiry));
    } catch (ArithmeticException e) {
      throw new RejectedException(
          RejectReason.REJECT_REASON_INVALID_EXPIRY, expiry + " is too far away");
    }
    return timeInForce(TimeInForce.TIME_IN_FORCE_GTD);
  }

  /** Sets the time in force by value. */
  public NewOrder timeInForce(TimeInForce timeInForce) {
    place.setTimeInForce(timeInForce);
    return this;
  }

  /** Makes it post-only: the exchange rejects it if it would trade on entry. */
  public NewOrder postOnly() {
    place.setPostOnly(true);
    return this;
  }

  /** Says what happens if it reaches a resting order of its own account. */
  public NewOrder selfTradePrevention(SelfTradePrevention mode) {
    place.setSelfTradePrevention(mode);
    return this;
  }

  /** {@inheritDoc} Its tag is the order's id. */
  @Override
  public Request toRequest(String account) {
    return Request.newBuilder()
        .setSymbol(symbol)
        .setAccount(account)
        .setTag(id())
        .setPlace(place)
        .build();
  }
}
