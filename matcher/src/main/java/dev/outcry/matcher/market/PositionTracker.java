package dev.outcry.matcher.market;

import com.google.protobuf.ByteString;
import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.AccountState;
import dev.outcry.v1.Position;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * One account's position, profit and fees in one instrument, by the average-cost method.
 *
 * <p>The mean entry price is kept as a fraction, a cost over the quantity that it bought. Reducing
 * a position leaves the mean as it is, so only adding to a reduced position needs a division.
 */
final class PositionTracker {
  private static final int COST_PLACES = 18;
  private static final BigInteger COST_UNIT = BigInteger.TEN.pow(COST_PLACES);
  private static final BigInteger MEAN_UNIT = BigInteger.TEN.pow(DecimalScales.MEAN_PLACES);

  private final ExactSum proceeds;
  private final ExactSum makerFees;
  private final ExactSum takerFees;
  private final ExactSum addedCost = new ExactSum(ByteString.EMPTY);
  private BigInteger carriedCost;
  private long costQuantity;
  private long position;

  PositionTracker(AccountState saved) {
    proceeds = new ExactSum(saved.getProceeds());
    makerFees = new ExactSum(saved.getMakerFees());
    takerFees = new ExactSum(saved.getTakerFees());
    carriedCost = LogAmounts.decode(saved.getCost());
    costQuantity = saved.getCostQuantity();
    position = saved.getPosition();
  }

  /** Books a fill. {@code change} is negative for a sale. */
  void trade(long price, long change) {
    proceeds.addProduct(price, -change);
    long before = position;
    position = Math.addExact(before, change);
    if (Long.signum(position) != Long.signum(before)) {
      restartCost(BigInteger.ZERO, Math.abs(position));
      addedCost.addProduct(price, costQuantity);
    } else if (Long.signum(change) == Long.signum(before)) {
      long held = Math.abs(before);
      if (costQuantity != held) {
        BigInteger cost = cost().multiply(BigInteger.valueOf(held));
        restartCost(cost.divide(BigInteger.valueOf(costQuantity)), held);
      }
      addedCost.addProduct(price, Math.abs(change));
      costQuantity = Math.abs(position);
    }
  }

  void charge(boolean maker, long price, long quantity, int ppm) {
    (maker ? makerFees : takerFees).addProduct(price, quantity, ppm);
  }

  /** Books a fee in millionths of a unit of notional. */
  void charge(boolean maker, BigInteger fee) {
    (maker ? makerFees : takerFees).add(fee);
  }

  Position.Builder describe(DecimalScales scales) {
    Position.Builder described =
        Position.newBuilder()
            .setQuantity(position)
            .setNetProceeds(scales.amount(proceeds.value(), 0))
            .setMakerFees(scales.amount(makerFees.value(), DecimalScales.FEE_PLACES))
            .setTakerFees(scales.amount(takerFees.value(), DecimalScales.FEE_PLACES));
    BigInteger profit = proceeds.value().multiply(MEAN_UNIT);
    if (position != 0) {
      described.setAveragePrice(scales.mean(cost(), COST_PLACES, BigInteger.valueOf(costQuantity)));
      BigDecimal openCost =
          new BigDecimal(cost().multiply(BigInteger.valueOf(position)), COST_PLACES)
              .divide(
                  BigDecimal.valueOf(costQuantity),
                  DecimalScales.MEAN_PLACES,
                  RoundingMode.HALF_EVEN);
      profit = profit.add(openCost.unscaledValue());
    }
    return described.setRealizedProfit(scales.amount(profit, DecimalScales.MEAN_PLACES));
  }

  AccountState.Builder save() {
    return AccountState.newBuilder()
        .setPosition(position)
        .setProceeds(proceeds.save())
        .setCost(LogAmounts.encode(cost()))
        .setCostQuantity(costQuantity)
        .setMakerFees(makerFees.save())
        .setTakerFees(takerFees.save());
  }

  private BigInteger cost() {
    return carriedCost.add(addedCost.value().multiply(COST_UNIT));
  }

  private void restartCost(BigInteger cost, long quantity) {
    carriedCost = cost;
    addedCost.clear();
    costQuantity = quantity;
  }
}
