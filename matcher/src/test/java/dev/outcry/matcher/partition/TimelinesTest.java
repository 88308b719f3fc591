package dev.outcry.matcher.partition;

import static dev.outcry.matcher.partition.TestLog.SECOND;
import static dev.outcry.matcher.partition.TestLog.START;
import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.Formats;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.v1.Cursor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimelinesTest {
  private static boolean accepts(TestLog log, Cursor cursor) {
    return !log.ask("", Command.newBuilder().setCheckCursor(cursor)).hasFailure();
  }

  @Test
  void everyCursorOfTheLogsOwnPastIsAccepted() throws IOException {
    TestLog log = new TestLog(1, "X");
    List<Cursor> cursors = new ArrayList<>(List.of(log.cursor()));
    log.adopt(2);
    for (int i = 0; i < 3; i++) {
      cursors.add(log.cursor());
      log.trade("X", 1, 10);
      cursors.add(log.cursor());
      log.claim();
    }
    log.restart();

    assertThat(cursors).allMatch(cursor -> accepts(log, cursor));
  }

  @Test
  void aSinkMayCheckTheCursorThatFollowsTheRecordItIsGiven() {
    List<Boolean> checks = new ArrayList<>();
    Partition[] partition = new Partition[1];
    partition[0] =
        Partition.withoutLog(
            (header, batch) ->
                checks.add(
                    partition[0].leadsTo(
                        Cursor.newBuilder()
                            .setNextEvent(header.getNumber() + 1)
                            .setTimeline(7)
                            .build())));
    var claim =
        LogHeader.newBuilder()
            .setFormat(Formats.VERSION)
            .setClaim(Claim.newBuilder().setAddress("s:1").setNonce(7));

    partition[0].apply(0, claim.build().toByteArray(), null);

    assertThat(checks).containsExactly(true);
  }

  @Test
  void noCursorOfALostFutureIsAcceptedHoweverFarTheLogGrows() {
    TestLog lost = new TestLog("X");
    TestLog restored = new TestLog("X");
    Cursor atTheBackup = lost.cursor();
    List<Cursor> cursors = new ArrayList<>();
    lost.trade("X", 1, 10);
    cursors.add(lost.cursor());
    lost.claim();
    cursors.add(lost.cursor());
    lost.trade("X", 1, 10);
    cursors.add(lost.cursor());

    restored.tick(START + SECOND);
    restored.claim();

    for (int i = 0; i < 5; i++) {
      assertThat(cursors).noneMatch(cursor -> accepts(restored, cursor));
    }
    assertThat(restored.cursor().getNextEvent()).isGreaterThan(lost.cursor().getNextEvent());
    assertThat(accepts(restored, atTheBackup)).isTrue();
  }

  @Test
  void aCursorWithNoTimelineIsRefusedOnlyBeyondTheEnd() {
    TestLog log = new TestLog("X");
    long end = log.cursor().getNextEvent();

    assertThat(accepts(log, Cursor.newBuilder().setNextEvent(end + 1).build())).isFalse();
    assertThat(accepts(log, Cursor.newBuilder().setNextEvent(end).build())).isTrue();
  }

  @Test
  void theOldestTimelineIsForgottenAtTheBound() {
    TestLog log = new TestLog("X");
    Cursor oldest = log.cursor();
    for (int i = 1; i < Timelines.MAX_TIMELINES; i++) {
      log.claim();
    }
    assertThat(accepts(log, oldest)).isTrue();

    log.claim();

    assertThat(accepts(log, oldest)).isFalse();
  }
}
