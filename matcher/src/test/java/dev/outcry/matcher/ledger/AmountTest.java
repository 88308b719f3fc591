package dev.outcry.matcher.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AmountTest {
  private static final long[] EDGES = {
    0, 1, -1, 1L << 32, (1L << 32) - 1, Long.MAX_VALUE, -Long.MAX_VALUE
  };

  private final Random random = new Random(1);

  @Test
  void agreesWithBigIntegersAcrossEveryCarry() {
    for (int i = 0; i < 20_000; i++) {
      long a = number();
      long b = number() / 2;
      BigInteger product = BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
      BigInteger other =
          BigInteger.valueOf(number() / 4).shiftLeft(64).add(BigInteger.valueOf(number()));
      int divisor = BigInteger.TEN.pow(random.nextInt(7)).intValueExact();
      boolean up = random.nextBoolean();

      assertThat(new Amount().setProduct(a, b).value()).isEqualTo(product);
      assertThat(new Amount(product).add(new Amount(other)).value()).isEqualTo(product.add(other));
      assertThat(new Amount(product).subtract(new Amount(other)).value())
          .isEqualTo(product.subtract(other));
      assertThat(new Amount(product).isLessThan(new Amount(other)))
          .isEqualTo(product.compareTo(other) < 0);
      assertThat(new Amount(other).divide(divisor, up).value())
          .isEqualTo(
              new BigDecimal(other)
                  .divide(BigDecimal.valueOf(divisor), 0, up ? RoundingMode.UP : RoundingMode.DOWN)
                  .toBigInteger());
    }
  }

  @Test
  void aSumPast128BitsThrowsAndDoesNotWrap() {
    BigInteger most = BigInteger.ONE.shiftLeft(127).subtract(BigInteger.ONE);

    assertThatThrownBy(() -> new Amount(most).add(new Amount(BigInteger.ONE)))
        .isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> new Amount(most.negate()).subtract(new Amount(BigInteger.TWO)))
        .isInstanceOf(ArithmeticException.class);
  }

  private long number() {
    return random.nextBoolean()
        ? EDGES[random.nextInt(EDGES.length)]
        : random.nextLong() >> random.nextInt(64);
  }
}
