package dev.outcry.log;

import static dev.outcry.v1.Phase.PHASE_OPEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outcry.log.v1.ZoneOffsets;
import dev.outcry.v1.AccountLimits;
import dev.outcry.v1.Allocation;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.ScheduledPhase;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ListingCommandsTest {
  private static Instrument.Builder terms() {
    return Instrument.newBuilder().setSymbol("X");
  }

  @Test
  void defaultsAreFilledInOnce() {
    Instrument complete =
        ListingCommands.of(terms().setTick(5).setLot(10).build(), false).getInstrument();

    assertThat(complete)
        .isEqualTo(
            terms()
                .setTick(5)
                .setLot(10)
                .setMinPrice(5)
                .setMaxPrice(5_000_000_000_000L)
                .setMinQuantity(10)
                .setAllocation(Allocation.ALLOCATION_PRICE_TIME)
                .setTimeZone("UTC")
                .setDailyClose("15:59")
                .build());
    assertThat(InstrumentTerms.complete(complete)).isEqualTo(complete);
  }

  @Test
  void theDefaultHighestPriceOfAHugeTickDoesNotWrap() {
    long tick = 4_000_000_000_000_000_000L;

    assertThat(InstrumentTerms.complete(terms().setTick(tick).build()).getMaxPrice())
        .isEqualTo(2 * tick);
  }

  @Test
  void aZoneIsSpeltOut() {
    ZoneOffsets zone =
        ListingCommands.of(terms().setTimeZone("America/New_York").build(), false).getZone();

    int change =
        zone.getUntilSecondList().indexOf(Instant.parse("2026-03-08T07:00:00Z").getEpochSecond());
    assertThat(zone.getOffsetSecondsList().subList(change, change + 2))
        .containsExactly(-5 * 3600, -4 * 3600);
  }

  static Stream<Arguments> badTerms() {
    ScheduledPhase open = ScheduledPhase.newBuilder().setAt("09:30").setPhase(PHASE_OPEN).build();
    return Stream.of(
        arguments(terms().setSymbol("a b"), "symbol"),
        arguments(terms().setPriceScale(19), "price_scale"),
        arguments(terms().setQuantityScale(-1), "quantity_scale"),
        arguments(terms().setTick(-1), "tick"),
        arguments(terms().setMinPrice(Long.MIN_VALUE), "min_price"),
        arguments(terms().setMaxPrice(0), "max_price"),
        arguments(terms().setLot(10).setMaxQuantity(5), "max_quantity"),
        arguments(terms().setTick(5).setReferencePrice(7), "reference_price"),
        arguments(terms().setAllocationValue(9), "allocation"),
        arguments(terms().setTakerFeePpm(Integer.MIN_VALUE), "taker_fee_ppm"),
        arguments(
            terms().setAccountLimits(AccountLimits.newBuilder().setMaxPosition(-1)),
            "max_position"),
        arguments(terms().setTimeZone("Mars/Olympus"), "time_zone"),
        arguments(terms().setDailyClose("24:00"), "daily_close"),
        arguments(
            terms().addSchedule(open).addSchedule(open.toBuilder().setAt("09:30:00")),
            "two entries"),
        arguments(terms().addSchedule(open.toBuilder().clearPhase()), "needs a phase"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badTerms")
  void aBadTermIsNamed(Instrument.Builder terms, String name) {
    assertThatThrownBy(() -> ListingCommands.of(terms.build(), false))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(name);
  }
}
