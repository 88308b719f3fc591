package dev.outcry.client;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SendRateTrackerTest {
  private final SendRateTracker tracker = new SendRateTracker(10, 0);

  @Test
  void aBurstIsNeverHeldAndWhatFollowsItForOneHoldAtMost() {
    for (int i = 0; i < SendRateTracker.BURST; i++) {
      assertThat(tracker.holdNs(0)).isZero();
      tracker.sent(0);
    }
    for (long now = 0; now < 1000; now++) {
      tracker.sent(now);
      assertThat(tracker.holdNs(now + 4)).isEqualTo(6);
    }
    assertThat(tracker.holdNs(1009)).isZero();
  }

  @Test
  void aSlowStreamIsNeverHeld() {
    for (long now = 0; now < 10_000; now += 10) {
      tracker.sent(now);
      assertThat(tracker.holdNs(now)).isZero();
    }
  }

  @Test
  void noHoldMeansNone() {
    SendRateTracker eager = new SendRateTracker(0, 0);
    for (int i = 0; i < 10 * SendRateTracker.BURST; i++) {
      eager.sent(0);
    }
    assertThat(eager.holdNs(0)).isZero();
  }
}
