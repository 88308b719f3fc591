package dev.outcry.matcher.market;

import static dev.outcry.book.OrderBook.NONE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_DISPLAY;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_EXPIRY;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_REQUEST;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_MISSING;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_NOT_ALLOWED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_OUT_OF_RANGE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_QUANTITY_NOT_POSITIVE;

import dev.outcry.book.NewOrder;
import dev.outcry.book.OrderChange;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import dev.outcry.v1.Amend;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Replace;
import org.jspecify.annotations.Nullable;

/**
 * Translates API orders, amendments and replacements into calls on a book. It rejects what the book
 * cannot represent: unknown enum values, and values that the book reads as "not set".
 */
final class RequestTranslator {
  private final NewOrder order = new NewOrder();
  private final OrderChange change = new OrderChange();
  private @Nullable RejectReason rejection;

  RejectReason place(InstrumentMarket market, int account, Place place) {
    Side side = BookTypes.SIDES.book(place.getSide());
    TimeInForce timeInForce = BookTypes.TIMES_IN_FORCE.book(place.getTimeInForce());
    SelfTradePrevention mode = BookTypes.SELF_TRADE_MODES.book(place.getSelfTradePrevention());
    OrderType type = place.getType();
    if (side == null || timeInForce == null || mode == null || type == OrderType.UNRECOGNIZED) {
      return REJECT_REASON_INVALID_REQUEST;
    }
    boolean atMarket = type == OrderType.ORDER_TYPE_MARKET;
    if (atMarket == place.hasPrice()) {
      return atMarket ? REJECT_REASON_PRICE_NOT_ALLOWED : REJECT_REASON_PRICE_MISSING;
    }
    if (place.hasExpireAtNs() && timeInForce != TimeInForce.GTD) {
      return REJECT_REASON_INVALID_EXPIRY;
    }
    rejection = null;
    long quantity = quantity(true, place.getQuantity());
    if (atMarket) {
      order.market(account, place.getOrderId(), side, quantity);
    } else {
      order.limit(account, place.getOrderId(), side, price(true, place.getPrice()), quantity);
    }
    order
        .timeInForce(timeInForce)
        .stopPrice(price(place.hasStopPrice(), place.getStopPrice()))
        .postOnly(place.getPostOnly())
        .selfTradePrevention(mode);
    if (place.hasDisplay()) {
      order.display(display(true, place.getDisplay()));
    }
    if (timeInForce == TimeInForce.DAY) {
      order.expireAt(market.nextCloseNs);
    } else if (place.hasExpireAtNs()) {
      order.expireAt(place.getExpireAtNs());
    }
    return rejection != null ? rejection : BookTypes.api(market.book.place(order));
  }

  RejectReason amend(InstrumentMarket market, int account, Amend amend) {
    rejection = null;
    change
        .of(account, amend.getOrderId())
        .price(price(amend.hasPrice(), amend.getPrice()))
        .quantity(quantity(amend.hasQuantity(), amend.getQuantity()))
        .display(display(amend.hasDisplay(), amend.getDisplay()))
        .stopPrice(price(amend.hasStopPrice(), amend.getStopPrice()));
    return rejection != null ? rejection : BookTypes.api(market.book.amend(change));
  }

  RejectReason replace(InstrumentMarket market, int account, Replace replace) {
    if (replace.getSide() == dev.outcry.v1.Side.UNRECOGNIZED) {
      return REJECT_REASON_INVALID_REQUEST;
    }
    rejection = null;
    change
        .of(account, replace.getOrderId())
        .side(BookTypes.SIDES.book(replace.getSide()))
        .price(price(replace.hasPrice(), replace.getPrice()))
        .quantity(quantity(replace.hasQuantity(), replace.getQuantity()))
        .display(display(replace.hasDisplay(), replace.getDisplay()))
        .stopPrice(price(replace.hasStopPrice(), replace.getStopPrice()));
    return rejection != null ? rejection : BookTypes.api(market.book.replace(change));
  }

  private long price(boolean set, long price) {
    return field(set, price, price != NONE, REJECT_REASON_PRICE_OUT_OF_RANGE);
  }

  private long quantity(boolean set, long quantity) {
    return field(set, quantity, quantity != NONE, REJECT_REASON_QUANTITY_NOT_POSITIVE);
  }

  private long display(boolean set, long display) {
    return field(set, display, display > 0, REJECT_REASON_INVALID_DISPLAY);
  }

  /** Returns an optional field as the book takes it, and notes the first that is not valid. */
  private long field(boolean set, long value, boolean valid, RejectReason ifNot) {
    if (set && !valid && rejection == null) {
      rejection = ifNot;
    }
    return set ? value : NONE;
  }
}
