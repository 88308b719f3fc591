package dev.outcry.tests.cluster;

import dev.outcry.client.Account;
import dev.outcry.client.Instruction;
import dev.outcry.client.Market;
import dev.outcry.client.NewOrder;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import java.math.BigDecimal;
import java.util.Random;

/** Seeded requests of most kinds, on a few prices so that many of them trade. */
public final class RandomFlow {
  private final Random random;
  private final Market market;
  private int lastId;

  public RandomFlow(Market market, long seed) {
    random = new Random(seed);
    this.market = market;
  }

  public Request next(Account... accounts) {
    int id = ++lastId;
    int earlier = Math.max(1, id - accounts.length * random.nextInt(20));
    Instruction instruction =
        switch (random.nextInt(10)) {
          case 0 -> market.cancel(earlier);
          case 1 -> market.reduce(earlier, BigDecimal.ONE);
          case 2 -> market.amend(earlier).price(price());
          case 3 -> market.replace(earlier).quantity(quantity());
          case 4 -> order(id).iceberg("2");
          case 5 -> order(id).stop(price());
          case 6 -> order(id).immediateOrCancel();
          default -> order(id);
        };
    return instruction.toRequest(accounts[id % accounts.length].name()).toBuilder()
        .setTag(id)
        .build();
  }

  private NewOrder order(int id) {
    return market
        .order(random.nextBoolean() ? Side.SIDE_BUY : Side.SIDE_SELL, quantity())
        .limit(price())
        .id(id);
  }

  private BigDecimal price() {
    return new BigDecimal(90 + random.nextInt(20));
  }

  private BigDecimal quantity() {
    return new BigDecimal(1 + random.nextInt(9));
  }
}
