package dev.outcry.replay.run;

import dev.outcry.client.RejectedException;
import dev.outcry.client.Units;
import dev.outcry.replay.rows.OrderRow;
import dev.outcry.v1.Amend;
import dev.outcry.v1.Cancel;
import dev.outcry.v1.Phase;
import dev.outcry.v1.Place;
import dev.outcry.v1.Reduce;
import dev.outcry.v1.Replace;
import dev.outcry.v1.Request;
import java.math.BigDecimal;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Converts rows into the API's requests, in one instrument's units. */
record RequestBuilder(Units units, boolean funded) {
  /**
   * The row's action. Cells that the action has no use for are left out.
   *
   * @throws RejectedException if a number is too fine or too large to be sent exactly
   */
  Request.Builder of(OrderRow row, long orderId) {
    Request.Builder request = Request.newBuilder();
    return switch (row.action()) {
      case NEW -> request.setPlace(place(row).setOrderId(orderId));
      case CANCEL -> request.setCancel(Cancel.newBuilder().setOrderId(orderId));
      case REDUCE -> request.setReduce(reduce(row).setOrderId(orderId));
      case AMEND -> request.setAmend(amend(row).setOrderId(orderId));
      case REPLACE -> request.setReplace(replace(row).setOrderId(orderId));
      case AUCTION -> request.setSetPhase(Phase.PHASE_AUCTION);
      case OPEN -> request.setSetPhase(Phase.PHASE_OPEN);
      case HALT -> request.setSetPhase(Phase.PHASE_HALT);
      case CLOSE -> request.setSetPhase(Phase.PHASE_CLOSE);
      default -> throw new IllegalArgumentException("a movement is not a request");
    };
  }

  private Place.Builder place(OrderRow row) {
    Place.Builder place =
        Place.newBuilder()
            .setSide(row.side())
            .setType(row.type())
            .setTimeInForce(row.timeInForce())
            .setPostOnly(row.postOnly())
            .setSelfTradePrevention(row.selfTradePrevention());
    numbers(row, place::setPrice, place::setQuantity, place::setDisplay, place::setStopPrice);
    if (funded || row.quantity() == null) {
      place.setSpend(row.spend());
    }
    Long expireAtNs = row.expireAtNs();
    return expireAtNs == null ? place : place.setExpireAtNs(expireAtNs);
  }

  private Reduce.Builder reduce(OrderRow row) {
    Reduce.Builder reduce = Reduce.newBuilder();
    quantity(row.quantity(), reduce::setQuantity);
    return reduce;
  }

  private Amend.Builder amend(OrderRow row) {
    Amend.Builder amend = Amend.newBuilder();
    numbers(row, amend::setPrice, amend::setQuantity, amend::setDisplay, amend::setStopPrice);
    return amend;
  }

  private Replace.Builder replace(OrderRow row) {
    Replace.Builder replace = Replace.newBuilder().setSide(row.side());
    numbers(
        row, replace::setPrice, replace::setQuantity, replace::setDisplay, replace::setStopPrice);
    return replace;
  }

  private void numbers(
      OrderRow row,
      LongConsumer price,
      LongConsumer quantity,
      LongConsumer display,
      LongConsumer stopPrice) {
    price(row.price(), price);
    quantity(row.quantity(), quantity);
    quantity(row.display(), display);
    price(row.stopPrice(), stopPrice);
  }

  private void price(@Nullable BigDecimal value, LongConsumer field) {
    if (value != null) {
      field.accept(units.encodePrice(value));
    }
  }

  private void quantity(@Nullable BigDecimal value, LongConsumer field) {
    if (value != null) {
      field.accept(units.encodeQuantity(value));
    }
  }
}
