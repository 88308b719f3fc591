package dev.outcry.replay.strategy;

import dev.outcry.v1.Liquidity;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A strategy's side of a trade.
 *
 * @param time by the exchange's clock
 * @param fee negative for a rebate
 * @param arrivalPrice the mid price that the strategy saw when it sent the order; null if a side
 *     was empty
 */
public record Fill(
    Instant time,
    long orderId,
    Side side,
    BigDecimal price,
    BigDecimal quantity,
    Liquidity liquidity,
    BigDecimal fee,
    @Nullable BigDecimal arrivalPrice) {
  public boolean isBuy() {
    return side == Side.SIDE_BUY;
  }

  /** The change in position: negative for a sale. */
  public BigDecimal signedQuantity() {
    return isBuy() ? quantity : quantity.negate();
  }
}
