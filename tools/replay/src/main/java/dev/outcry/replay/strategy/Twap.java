package dev.outcry.replay.strategy;

import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Side;
import dev.outcry.wire.EnumWords;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The example strategy, TWAP: trades a quantity in equal slices over time. Each slice rests at the
 * best price on its own side, and what is left crosses the spread when its time is up. A slice that
 * is too small for the instrument joins the next, and one that is too large is split.
 */
public final class Twap implements Strategy {
  private static final Set<RejectReason> TEMPORARY_REJECTIONS =
      Set.of(
          RejectReason.REJECT_REASON_MARKET_HALTED,
          RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH,
          RejectReason.REJECT_REASON_NOT_ALLOWED_IN_AUCTION,
          RejectReason.REJECT_REASON_PRICE_OUTSIDE_BAND);

  private final Side side;
  private final BigDecimal quantity;
  private final int slices;
  private final Duration every;
  private int slicesOver;
  private boolean orderIsLate;
  private @Nullable String stopReason;

  public Twap(Parameters parameters) {
    side = parameters.side("side", "buy");
    quantity = parameters.decimal("quantity", "1000");
    slices = parameters.whole("slices", 10);
    every = parameters.duration("every", "1m");
    if (quantity.signum() <= 0 || slices <= 0 || every.isZero()) {
      throw new IllegalArgumentException("quantity, slices and every must be positive");
    }
  }

  @Override
  public void onStart(Trader trader) {
    if (quantity.remainder(trader.lot()).signum() != 0) {
      throw new IllegalArgumentException("quantity must be a multiple of the lot, " + trader.lot());
    }
    trader.wakeAfter(every);
    work(trader);
  }

  @Override
  public void onTimer(Trader trader) {
    if (++slicesOver < slices) {
      trader.wakeAfter(every);
    }
    orderIsLate = true;
    if (!keepsOrders(trader)) {
      trader.cancelAll();
    }
    work(trader);
  }

  @Override
  public void onBook(Trader trader) {
    work(trader);
  }

  @Override
  public void onOrderEnd(Trader trader, long orderId) {
    work(trader);
  }

  @Override
  public void onReject(Trader trader, long orderId, RejectReason reason) {
    if (slicesOver == slices && !TEMPORARY_REJECTIONS.contains(reason)) {

      giveUp(trader, "the exchange rejects the rest (" + EnumWords.of(reason) + ")");
    }
  }

  @Override
  public Optional<String> unfinished(Trader trader) {
    BigDecimal done = trader.position().abs();
    if (done.compareTo(quantity) == 0) {
      return Optional.empty();
    }
    String ended =
        slicesOver < slices
            ? "the run ended in slice " + (slicesOver + 1) + " of " + slices
            : "the run ended before the rest could trade";
    return Optional.of(
        "%s %s of %s: %s"
            .formatted(
                side == Side.SIDE_BUY ? "bought" : "sold",
                done.toPlainString(),
                quantity.toPlainString(),
                Objects.requireNonNullElse(stopReason, ended)));
  }

  // One order at a time: until a cancel is confirmed, the order may still fill.
  private void work(Trader trader) {
    if (trader.orders().isEmpty()) {
      sendNext(trader);
    } else if (orderIsLate && keepsOrders(trader)) {
      Trader.OpenOrder order = trader.orders().get(0);
      crossingPrice(trader)
          .filter(price -> price.compareTo(Objects.requireNonNull(order.price())) != 0)
          .ifPresent(price -> trader.reprice(order.id(), price));
    }
  }

  private void sendNext(Trader trader) {
    BigDecimal done = trader.position().abs();
    BigDecimal remaining = quantity.subtract(done);
    if (remaining.signum() == 0) {
      trader.stop();
      return;
    }
    BigDecimal crossing = crossingPrice(trader).orElse(BigDecimal.ZERO);
    // A limit on an order's value depends on the price, so it is no reason to give up early.
    OrderSizes allowed = OrderSizes.at(slicesOver < slices ? BigDecimal.ZERO : crossing, trader);
    if (!allowed.canSplit(remaining)) {
      giveUp(trader, remaining.toPlainString() + " cannot be split into orders of " + allowed);
      return;
    }
    BigDecimal late =
        OrderSizes.at(crossing, trader)
            .next(dueAfter(slicesOver, trader.lot()).subtract(done), remaining);
    // A waiting order may be moved across the spread, so it must be allowed on either side.
    BigDecimal current =
        OrderSizes.at(trader.bestAsk().orElse(trader.bestBid().orElse(BigDecimal.ZERO)), trader)
            .next(dueAfter(slicesOver + 1, trader.lot()).subtract(done), remaining);
    orderIsLate = late.signum() > 0;
    if (orderIsLate && keepsOrders(trader)) {
      crossingPrice(trader).ifPresent(price -> trader.limit(side, late, price));
    } else if (orderIsLate) {
      crossingPrice(trader).ifPresent(price -> trader.immediate(side, late, price));
    } else if (current.signum() > 0) {
      (side == Side.SIDE_BUY ? trader.bestBid() : trader.bestAsk())
          .ifPresent(price -> trader.limit(side, current, price));
    }
  }

  /**
   * Where orders have a minimum, a partial fill can leave too little for a new one. An order is
   * then never cancelled, but moved across the spread until it is filled.
   */
  private static boolean keepsOrders(Trader trader) {
    return trader.minQuantity().compareTo(trader.lot()) > 0;
  }

  private Optional<BigDecimal> crossingPrice(Trader trader) {
    return side == Side.SIDE_BUY ? trader.bestAsk() : trader.bestBid();
  }

  private void giveUp(Trader trader, String why) {
    stopReason = why;
    trader.stop();
  }

  private BigDecimal dueAfter(int count, BigDecimal lot) {
    return quantity
        .multiply(BigDecimal.valueOf(Math.min(count, slices)))
        .divide(lot.multiply(BigDecimal.valueOf(slices)), 0, RoundingMode.DOWN)
        .multiply(lot);
  }
}
