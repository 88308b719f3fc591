package dev.outcry.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.Epoch;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CandidacyTest {
  private static final long MS = 1_000_000;
  private static final long PING = 100 * MS;

  private final Candidacy candidacy = new Candidacy();

  CandidacyTest() {
    candidacy.loaded(epoch(5));
  }

  @Test
  void claimsOnlyAfterACatchUpThatBeganSinceTheCall() {
    assertThat(candidacy.startCatchUp(0)).isFalse();
    candidacy.requested(5, 10 * MS, PING);
    assertThat(candidacy.startCatchUp(10 * MS)).isTrue();

    assertThat(candidacy.mayClaim(0, 20 * MS)).isFalse();
    assertThat(candidacy.mayClaim(10 * MS, 20 * MS)).isTrue();
  }

  @Test
  void aRequestHoldsUntilALaterEpochThanItNamesIsRead() {
    candidacy.requested(7, 0, PING);
    candidacy.startCatchUp(0);
    candidacy.epochBegan(epoch(7), 0);
    assertThat(candidacy.mayClaim(0, MS)).isTrue();

    candidacy.epochBegan(epoch(8), 0);
    assertThat(candidacy.mayClaim(0, MS)).isFalse();
  }

  @Test
  void eachNewEpochDoublesThePatienceWithKafkaUntilThereIsCalm() {
    List<Long> limitsMs = new ArrayList<>();
    for (int second = 0; second < 6; second++) {
      limitsMs.add(candidacy.stallLimitNs(500 * MS, second * 1000 * MS) / MS);
      candidacy.epochBegan(epoch(6 + second), second * 1000 * MS);
    }

    assertThat(limitsMs).containsExactly(500L, 1000L, 2000L, 4000L, 8000L, 8000L);
    assertThat(candidacy.stallLimitNs(500 * MS, 30_000 * MS)).isEqualTo(500 * MS);
  }

  @Test
  void aRequestThatIsNotRepeatedLapses() {
    candidacy.requested(5, 0, PING);
    candidacy.startCatchUp(0);
    assertThat(candidacy.mayClaim(0, 4 * PING)).isFalse();
  }

  @Test
  void aPlanThatAClaimHasOvertakenIsDoubtedAndNotFollowed() {
    candidacy.assigned(true, false);
    assertThat(candidacy.startCatchUp(0)).isFalse();
    assertThat(candidacy.isInDoubt()).isTrue();

    candidacy.assigned(true, true);
    assertThat(candidacy.startCatchUp(0)).isTrue();
    assertThat(candidacy.isInDoubt()).isFalse();

    candidacy.epochBegan(epoch(6), 0);
    assertThat(candidacy.mayClaim(0, MS)).isFalse();
    assertThat(candidacy.isInDoubt()).isTrue();
  }

  @Test
  void aCatchUpFromBeforeALongCutPermitsNoClaim() {
    candidacy.assigned(true, true);
    candidacy.startCatchUp(0);
    assertThat(candidacy.mayClaim(0, 5000 * MS)).isFalse();
  }

  @Test
  void claimsThatNeverStopComeEverMoreSlowlyUntilACalm() {
    assertThat(claimTimesMs(0, 15_000))
        .containsExactly(0L, 200L, 600L, 1400L, 3000L, 6200L, 10_200L, 14_200L);
    assertThat(claimTimesMs(20_000, 20_500)).containsExactly(20_000L, 20_200L);
  }

  @Test
  void holdsOffFromTheEndOfItsTroubleAndLongerEachTime() {
    candidacy.troubled(0);
    candidacy.troubled(1000 * MS);
    assertThat(candidacy.isSteady(2900 * MS)).isFalse();
    assertThat(candidacy.isSteady(3000 * MS)).isTrue();

    candidacy.troubled(4000 * MS);
    assertThat(candidacy.isSteady(7900 * MS)).isFalse();
    assertThat(candidacy.isSteady(8000 * MS)).isTrue();
  }

  private List<Long> claimTimesMs(long fromMs, long toMs) {
    List<Long> times = new ArrayList<>();
    for (long ms = fromMs; ms < toMs; ms += 100) {
      candidacy.requested(5, ms * MS, PING);
      if (candidacy.startCatchUp(ms * MS)) {
        candidacy.claimed(ms * MS);
        times.add(ms);
      }
    }
    return times;
  }

  private static Epoch epoch(long number) {
    return Epoch.newBuilder().setNumber(number).setAddress("other").build();
  }
}
