package dev.outcry.book.model;

import static dev.outcry.book.OrderBook.NONE;

import dev.outcry.book.EndReason;
import dev.outcry.book.Order;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import org.jspecify.annotations.Nullable;

/** An order of the reference book. */
final class ReferenceOrder implements Order, Cloneable {
  enum Status {
    INCOMING,
    RESTING,
    WAITING,
    DONE
  }

  final int account;
  final long id;
  final boolean market;
  final TimeInForce timeInForce;
  final long expireAt;
  final boolean postOnly;
  final SelfTradePrevention prevention;
  Side side;
  long price;
  long quantity;
  long filled;
  long shown;
  long display;
  long stopPrice;
  long arrival;
  long entry;
  Status status = Status.INCOMING;
  @Nullable EndReason endReason;

  ReferenceOrder(BookCommand.Place place) {
    account = place.account();
    id = place.id();
    market = place.market();
    timeInForce = place.timeInForce();
    expireAt = place.expireAt();
    postOnly = place.postOnly();
    prevention = place.prevention();
    side = place.side();
    price = place.price();
    quantity = place.quantity();
    display = place.display();
    stopPrice = place.stopPrice();
  }

  ReferenceOrder copy() {
    try {
      return (ReferenceOrder) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  Side otherSide() {
    return side == Side.BUY ? Side.SELL : Side.BUY;
  }

  boolean canRest() {
    return !market && timeInForce != TimeInForce.IOC && timeInForce != TimeInForce.FOK;
  }

  boolean acceptsPrice(long other) {
    return market || (side == Side.BUY ? other <= price : other >= price);
  }

  boolean triggeredBy(long tradePrice) {
    return side == Side.BUY ? tradePrice >= stopPrice : tradePrice <= stopPrice;
  }

  long freshSlice() {
    return display == 0 ? open() : Math.min(display, open());
  }

  boolean done() {
    return status == Status.DONE;
  }

  @Override
  public int account() {
    return account;
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public Side side() {
    return side;
  }

  @Override
  public long price() {
    return price;
  }

  @Override
  public long quantity() {
    return quantity;
  }

  @Override
  public long filled() {
    return filled;
  }

  @Override
  public long open() {
    return done() ? 0 : quantity - filled;
  }

  @Override
  public long shown() {
    return shown;
  }

  @Override
  public long display() {
    return display;
  }

  @Override
  public long stopPrice() {
    return waiting() ? stopPrice : NONE;
  }

  @Override
  public long expireAt() {
    return expireAt;
  }

  @Override
  public TimeInForce timeInForce() {
    return timeInForce;
  }

  @Override
  public boolean postOnly() {
    return postOnly;
  }

  @Override
  public SelfTradePrevention selfTradePrevention() {
    return prevention;
  }

  @Override
  public boolean waiting() {
    return status == Status.WAITING || (done() && stopPrice != NONE);
  }

  @Override
  public long arrival() {
    return arrival;
  }

  @Override
  public long entry() {
    return entry;
  }
}
