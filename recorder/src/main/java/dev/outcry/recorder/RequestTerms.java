package dev.outcry.recorder;

import dev.outcry.history.ChangeKind;
import dev.outcry.history.write.Rows.Terms;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Order;
import dev.outcry.v1.Place;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.v1.TimeInForce;
import org.jspecify.annotations.Nullable;

/** Picks from a request or an order what its row stores. */
final class RequestTerms {
  /** A request to cancel or change one order. */
  record Change(ChangeKind kind, long orderId, Terms terms) {}

  private RequestTerms() {}

  static Terms of(Order order) {
    return new Terms(
        order.getSide(),
        ifSet(order.hasPrice(), order.getPrice()),
        order.getQuantity(),
        order.getFilled(),
        ifSet(order.getDisplay() != 0, order.getDisplay()),
        ifSet(order.hasStopPrice(), order.getStopPrice()));
  }

  /** Returns the order that a request to place one asked for. */
  static Order orderOf(String symbol, Request request) {
    Place place = request.getPlace();
    boolean gtc = place.getTimeInForce() == TimeInForce.TIME_IN_FORCE_UNSPECIFIED;
    Order.Builder order =
        Order.newBuilder()
            .setSymbol(symbol)
            .setAccount(request.getAccount())
            .setOrderId(place.getOrderId())
            .setSideValue(place.getSideValue())
            .setQuantity(place.getQuantity())
            .setTimeInForceValue(
                gtc ? TimeInForce.TIME_IN_FORCE_GTC_VALUE : place.getTimeInForceValue())
            .setDisplay(place.getDisplay())
            .setExpireAtNs(place.getExpireAtNs())
            .setPostOnly(place.getPostOnly())
            .setSelfTradePreventionValue(place.getSelfTradePreventionValue());
    if (place.hasPrice()) {
      order.setPrice(place.getPrice());
    }
    if (place.hasStopPrice()) {
      order.setStopPrice(place.getStopPrice());
    }
    return order.build();
  }

  /** Returns null for a request that names no existing order, such as a mass cancel. */
  static @Nullable Change changeOf(Request request) {
    Side same = Side.SIDE_UNSPECIFIED;
    Reduce reduce = request.getReduce();
    Amend amend = request.getAmend();
    Replace replace = request.getReplace();
    return switch (request.getActionCase()) {
      case CANCEL ->
          new Change(
              ChangeKind.CANCEL,
              request.getCancel().getOrderId(),
              new Terms(same, null, null, null, null, null));
      case REDUCE ->
          new Change(
              ChangeKind.REDUCE,
              reduce.getOrderId(),
              new Terms(same, null, reduce.getQuantity(), null, null, null));
      case AMEND ->
          new Change(
              ChangeKind.AMEND,
              amend.getOrderId(),
              new Terms(
                  same,
                  ifSet(amend.hasPrice(), amend.getPrice()),
                  ifSet(amend.hasQuantity(), amend.getQuantity()),
                  null,
                  ifSet(amend.hasDisplay(), amend.getDisplay()),
                  ifSet(amend.hasStopPrice(), amend.getStopPrice())));
      case REPLACE ->
          new Change(
              ChangeKind.REPLACE,
              replace.getOrderId(),
              new Terms(
                  replace.getSide(),
                  ifSet(replace.hasPrice(), replace.getPrice()),
                  ifSet(replace.hasQuantity(), replace.getQuantity()),
                  null,
                  ifSet(replace.hasDisplay(), replace.getDisplay()),
                  ifSet(replace.hasStopPrice(), replace.getStopPrice())));
      case PLACE, MASS_CANCEL, SET_PHASE, ACTION_NOT_SET -> null;
    };
  }

  private static @Nullable Long ifSet(boolean set, long value) {
    return set ? value : null;
  }
}
