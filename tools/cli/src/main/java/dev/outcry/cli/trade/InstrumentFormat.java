package dev.outcry.cli.trade;

import dev.outcry.client.Market;
import dev.outcry.client.Units;
import dev.outcry.v1.Fill;
import dev.outcry.v1.Order;
import dev.outcry.v1.SelfTradePrevention;
import dev.outcry.v1.TimeInForce;
import dev.outcry.wire.EnumWords;
import java.util.StringJoiner;

/** Writes one instrument's amounts and orders as text. */
public record InstrumentFormat(Units units) {
  static InstrumentFormat of(Market market) {
    return new InstrumentFormat(market.units());
  }

  public String price(long encoded) {
    return units.price(encoded).toPlainString();
  }

  public String quantity(long encoded) {
    return units.quantity(encoded).toPlainString();
  }

  /** Returns the price, or nothing if it is not set. */
  public String price(boolean isSet, long encoded) {
    return isSet ? price(encoded) : "";
  }

  /** Returns a line such as "order 7: buy 10 ACME at 101.00 (gtc)". */
  public String order(Order order) {
    return "order %s: %s %s %s at %s (%s)"
        .formatted(
            Long.toUnsignedString(order.getOrderId()),
            EnumWords.of(order.getSide()),
            quantity(order.getQuantity()),
            order.getSymbol(),
            limit(order),
            options(order));
  }

  public String limit(Order order) {
    return order.hasPrice() ? price(order.getPrice()) : "market";
  }

  public String options(Order order) {
    StringJoiner options = new StringJoiner(", ");
    boolean isDefault = order.getTimeInForce() == TimeInForce.TIME_IN_FORCE_UNSPECIFIED;
    options.add(isDefault ? "gtc" : EnumWords.of(order.getTimeInForce()));
    if (order.hasExpireAtNs()) {
      options.add("until " + Words.time(order.getExpireAtNs()));
    }
    if (order.hasStopPrice()) {
      options.add("stop " + price(order.getStopPrice()));
    }
    if (order.getDisplay() != 0) {
      options.add("display " + quantity(order.getDisplay()));
    }
    if (order.getPostOnly()) {
      options.add("post-only");
    }
    if (order.getSelfTradePreventionValue()
        > SelfTradePrevention.SELF_TRADE_PREVENTION_NONE_VALUE) {
      options.add("stp " + EnumWords.of(order.getSelfTradePrevention()));
    }
    return options.toString();
  }

  /** Returns a line such as "resting: 4 filled, 6 open". */
  public String state(Order order) {
    String state =
        switch (order.getEndReason()) {
          case END_REASON_UNSPECIFIED -> order.hasStopPrice() ? "waiting for its stop" : "resting";
          case END_REASON_UNFILLED -> "cancelled, since no more could trade at once";
          case END_REASON_SELF_TRADE -> "cancelled by self-trade prevention";
          default -> EnumWords.of(order.getEndReason());
        };
    return "%s: %s filled, %s open"
        .formatted(state, quantity(order.getFilled()), quantity(order.getOpen()));
  }

  String fill(Fill fill) {
    return "traded %s at %s (trade %d%s)"
        .formatted(
            quantity(fill.getQuantity()),
            price(fill.getPrice()),
            fill.getTradeId(),
            fill.getFee().isEmpty() ? "" : ", fee " + fill.getFee());
  }
}
