package dev.outcry.client;

import dev.outcry.v1.Amend;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Builds an amend or a replace from decimals, such as {@code market.amend(id).price("101.25")}.
 * What is not set stays as it is.
 */
public final class OrderChange implements Instruction {
  private final Amend.Builder change = Amend.newBuilder();
  private final String symbol;
  private final Units units;

  /** The side of a replace, or null for an amend. */
  private final @Nullable Side side;

  OrderChange(String symbol, Units units, long orderId, @Nullable Side side) {
    this.symbol = symbol;
    this.units = units;
    this.side = side;
    change.setOrderId(orderId);
  }

  /** Sets the limit price. */
  public OrderChange price(BigDecimal price) {
    change.setPrice(units.encodePrice(price));
    return this;
  }

  /** As {@link #price(BigDecimal)}. */
  public OrderChange price(String price) {
    return price(new BigDecimal(price));
  }

  /** Sets the total quantity in an amend, and the open quantity in a replace. */
  public OrderChange quantity(BigDecimal quantity) {
    change.setQuantity(units.encodeQuantity(quantity));
    return this;
  }

  /** As {@link #quantity(BigDecimal)}. */
  public OrderChange quantity(String quantity) {
    return quantity(new BigDecimal(quantity));
  }

  /** Sets how much an iceberg shows at a time. */
  public OrderChange display(BigDecimal display) {
    change.setDisplay(units.encodeQuantity(display));
    return this;
  }

  /** As {@link #display(BigDecimal)}. */
  public OrderChange display(String display) {
    return display(new BigDecimal(display));
  }

  /** Sets the stop price of a waiting stop. */
  public OrderChange stop(BigDecimal price) {
    change.setStopPrice(units.encodePrice(price));
    return this;
  }

  /** As {@link #stop(BigDecimal)}. */
  public OrderChange stop(String price) {
    return stop(new BigDecimal(price));
  }

  /** {@inheritDoc} Its tag is the order's id. */
  @Override
  public Request toRequest(String account) {
    Request.Builder request =
        Request.newBuilder().setSymbol(symbol).setAccount(account).setTag(change.getOrderId());
    return (side == null ? request.setAmend(change) : request.setReplace(replace(side))).build();
  }

  private Replace.Builder replace(Side newSide) {
    Replace.Builder replace = Replace.newBuilder().setOrderId(change.getOrderId()).setSide(newSide);
    if (change.hasPrice()) {
      replace.setPrice(change.getPrice());
    }
    if (change.hasQuantity()) {
      replace.setQuantity(change.getQuantity());
    }
    if (change.hasDisplay()) {
      replace.setDisplay(change.getDisplay());
    }
    if (change.hasStopPrice()) {
      replace.setStopPrice(change.getStopPrice());
    }
    return replace;
  }
}
