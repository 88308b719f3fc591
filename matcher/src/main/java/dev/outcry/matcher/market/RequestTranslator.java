package dev.outcry.matcher.market;

import static dev.outcry.book.OrderBook.NONE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_DISPLAY;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_EXPIRY;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_REQUEST;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_SPEND;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_MISSING;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_NOT_ALLOWED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_PRICE_OUT_OF_RANGE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_QUANTITY_NOT_POSITIVE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_SPEND_BUYS_NOTHING;

import dev.outcry.book.NewOrder;
import dev.outcry.book.OrderChange;
import dev.outcry.book.Phase;
import dev.outcry.book.SelfTradePrevention;
import dev.outcry.book.Side;
import dev.outcry.book.TimeInForce;
import dev.outcry.log.LogAmounts;
import dev.outcry.v1.Amend;
import dev.outcry.v1.OrderType;
import dev.outcry.v1.Place;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Replace;
import dev.outcry.wire.Amounts;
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
    long quantity =
        place.getSpend().isEmpty()
            ? quantity(true, place.getQuantity())
            : quantityToSpend(market, account, place, mode);
    if (atMarket) {
      order.market(account, place.getOrderId(), side, quantity);
    } else {
      order.limit(account, place.getOrderId(), side, price(true, place.getPrice()), quantity);
    }
    order
        .timeInForce(timeInForce)
        .stopPrice(price(place.hasStopPrice(), place.getStopPrice()))
        .postOnly(place.getPostOnly())
        .selfTradePrevention(mode)
        .feeTier(market.feeTier(account));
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
        .feeTier(market.feeTier(account))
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
        .feeTier(market.feeTier(account))
        .side(BookTypes.SIDES.book(replace.getSide()))
        .price(price(replace.hasPrice(), replace.getPrice()))
        .quantity(quantity(replace.hasQuantity(), replace.getQuantity()))
        .display(display(replace.hasDisplay(), replace.getDisplay()))
        .stopPrice(price(replace.hasStopPrice(), replace.getStopPrice()));
    return rejection != null ? rejection : BookTypes.api(market.book.replace(change));
  }

  /** Returns the quantity that an amount buys now, or notes why it buys none. */
  private long quantityToSpend(
      InstrumentMarket market, int account, Place place, SelfTradePrevention mode) {
    Settlement settlement = market.settlement;
    if (settlement == null
        || place.getType() != OrderType.ORDER_TYPE_MARKET
        || place.getSide() != dev.outcry.v1.Side.SIDE_BUY
        || place.getQuantity() != 0
        || place.hasStopPrice()
        || place.getTimeInForce() == dev.outcry.v1.TimeInForce.TIME_IN_FORCE_FOK) {
      return field(true, 0, false, REJECT_REASON_INVALID_SPEND);
    }
    RejectReason fault = Amounts.check(place.getSpend(), Amounts.PLACES);
    if (fault != RejectReason.REJECT_REASON_UNSPECIFIED) {
      return field(true, 0, false, fault);
    }
    if (market.book.phase() != Phase.OPEN) {
      // The book rejects any market order now, and its reason is the one to give.
      return market.terms().getMinQuantity();
    }
    long notional =
        settlement.notionalFor(market.accounts.get(account), LogAmounts.parse(place.getSpend()));
    order.market(account, place.getOrderId(), Side.BUY, 0).selfTradePrevention(mode);
    long quantity = market.book.quantityFor(order, notional);
    return field(true, quantity, quantity > 0, REJECT_REASON_SPEND_BUYS_NOTHING);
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
