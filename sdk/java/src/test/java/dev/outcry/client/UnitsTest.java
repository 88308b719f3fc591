package dev.outcry.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.outcry.v1.RejectReason;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  private final Units units = new Units(2, 3);

  @ParameterizedTest
  @CsvSource({
    "101.5, 10150",
    "101.5000, 10150",
    "-0.01, -1",
    "1E+3, 100000",
    "0E-50, 0",
    "92233720368547758.07, 9223372036854775807"
  })
  void convertsExactlyBothWays(BigDecimal price, long encoded) {
    assertThat(units.encodePrice(price)).isEqualTo(encoded);
    assertThat(units.price(encoded)).isEqualByComparingTo(price).hasScaleOf(2);
  }

  @ParameterizedTest
  @CsvSource({
    "101.005, REJECT_REASON_PRICE_OFF_TICK",
    "1E-999999999, REJECT_REASON_PRICE_OFF_TICK",
    "92233720368547758.08, REJECT_REASON_PRICE_OUT_OF_RANGE",
    "1E+999999999, REJECT_REASON_PRICE_OUT_OF_RANGE"
  })
  void neverRoundsOrWraps(BigDecimal price, RejectReason reason) {
    assertThat(
            catchThrowableOfType(RejectedException.class, () -> units.encodePrice(price)).reason())
        .isEqualTo(reason);
  }

  @Test
  void quantitiesAndNotionalsHaveTheirOwnScales() {
    assertThat(units.encodeQuantity(new BigDecimal("0.001"))).isEqualTo(1);
    assertThat(units.encodeNotional(BigDecimal.ONE)).isEqualTo(100_000);
    assertThatThrownBy(() -> units.encodeQuantity(new BigDecimal("0.0001")))
        .hasMessage("rejected: quantity off lot (0.0001 has more than 3 decimal places)");
  }
}
