package dev.outcry.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class ClockCheckTest {
  private static final long SECOND = 1_000_000_000L;
  private static final long MINUTE = 60 * SECOND;
  private static final long DAY = 24 * 60 * MINUTE;
  private static final long NOON = 20_000 * DAY;

  private final ClockCheck check = new ClockCheck();

  @Test
  void trustsNothingUntilABrokerHasAgreed() {
    assertThat(check.trusts(NOON, 0)).isFalse();
    check.gatewaySaid("beside it", NOON, 0);
    assertThat(check.trusts(NOON, 0)).isFalse();
    assertThat(check.describe(NOON, 0)).isEmpty();

    check.brokerSaid(OptionalLong.of(NOON), 0);
    assertThat(check.trusts(NOON, 0)).isTrue();
  }

  @Test
  void doesWithoutABrokerThatIsSilentOrKeepsTheWritersTime() {
    check.gatewaySaid("g", NOON, 6 * SECOND);
    assertThat(check.trusts(NOON, 6 * SECOND)).isTrue();

    ClockCheck alone = new ClockCheck();
    alone.brokerSaid(OptionalLong.empty(), 0);
    assertThat(alone.trusts(NOON, 0)).isTrue();
  }

  @Test
  void aStepLosesTheVoteBeforeAnyOtherClockIsReadAgainAndAStepBackWinsIt() {
    others(NOON, NOON, NOON);

    assertThat(check.trusts(NOON + 50 * MINUTE, SECOND)).isFalse();
    assertThat(check.describe(NOON + 50 * MINUTE, SECOND)).contains("50 min ahead");
    assertThat(check.describe(NOON - DAY, SECOND)).contains("24 h behind");
    assertThat(check.trusts(NOON + SECOND, SECOND)).isTrue();
  }

  @Test
  void toleratesSecondsOfSkewAndOneWrongClockElsewhere() {
    others(NOON + 9 * SECOND, NOON - 9 * SECOND, NOON + 9 * SECOND);
    assertThat(check.trusts(NOON, 0)).isTrue();
    others(NOON - DAY, NOON, NOON);
    assertThat(check.trusts(NOON, 0)).isTrue();
    others(NOON, NOON + DAY, NOON);
    assertThat(check.trusts(NOON, 0)).isTrue();
    assertThat(check.describe(NOON, 0)).isEmpty();
  }

  @Test
  void aWrongMachineIsNotSavedByItsOwnGateway() {
    others(NOON, NOON + DAY, NOON);
    assertThat(check.trusts(NOON + DAY, 0)).isFalse();
  }

  @Test
  void aSilentGatewayLosesItsVote() {
    others(NOON - DAY, NOON + DAY, NOON);
    assertThat(check.trusts(NOON, 0)).isFalse();

    check.gatewaySaid("second", NOON + 6 * SECOND, 6 * SECOND);
    assertThat(check.trusts(NOON + 6 * SECOND, 6 * SECOND)).isTrue();
  }

  private void others(long broker, long firstGateway, long secondGateway) {
    check.brokerSaid(OptionalLong.of(broker), 0);
    check.gatewaySaid("first", firstGateway, 0);
    check.gatewaySaid("second", secondGateway, 0);
  }
}
