package dev.outcry.journal.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.outcry.journal.Formats;
import dev.outcry.journal.log.LogFollower.Step;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.EventHeader;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.FormatMark;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.Stamp;
import org.junit.jupiter.api.Test;

class FollowersTest {
  private static final long TIMELINE = 77;
  private static final byte[] VALUE = {10, 0};
  private static final byte[] NEWER =
      FormatMark.newBuilder()
          .setFormat(2)
          .setWriter(ByteString.copyFromUtf8("outcry"))
          .build()
          .toByteArray();

  private final LogFollower log = new LogFollower(LogPosition.getDefaultInstance());
  private final EventFollower events =
      new EventFollower(EventPosition.newBuilder().setNextNumber(5).setTimeline(TIMELINE).build());

  @Test
  void aBatchCopiedFromAnotherPartitionDoesNotTakeTheNextNumber() {
    log.read(0, logHeader(1).setClaim(Claim.getDefaultInstance()).build().toByteArray());
    LogFollower restarted = new LogFollower(log.position());

    assertThat(restarted.read(1, firstBatch(2))).isEqualTo(Step.SKIP);
    assertThat(restarted.read(2, firstBatch(1))).isEqualTo(Step.BATCH);
  }

  @Test
  void onlyAMarkedKeyIsANewerOutcrys() {
    assertThat(log.read(0, null)).isEqualTo(Step.FOREIGN);
    assertThat(log.read(1, "hello".getBytes(UTF_8))).isEqualTo(Step.FOREIGN);
    assertThat(log.read(2, new byte[] {8, 2})).isEqualTo(Step.FOREIGN);
    assertThatThrownBy(() -> log.read(3, NEWER)).hasMessageContaining("run a newer Outcry");
  }

  @Test
  void aForeignRecordDoesNotTakeAnEventsNumber() {
    assertThat(events.read(0, null, VALUE)).isNull();
    assertThat(events.read(1, eventKey(TIMELINE), null)).isNull();
    assertThat(events.read(2, eventKey(TIMELINE), new byte[0])).isNull();
    assertThat(events.read(3, eventKey(TIMELINE + 1), VALUE)).isNull();

    assertThat(events.read(4, eventKey(TIMELINE), VALUE)).isNotNull();
    assertThat(events.foreignRecords()).isEqualTo(4);
  }

  @Test
  void anUnsealedEventMustHaveTheFormOfABatch() {
    EventFollower old = new EventFollower(EventPosition.getDefaultInstance());

    assertThat(old.read(0, new byte[] {8, 1}, "hi".getBytes(UTF_8))).isNull();
    assertThat(old.read(1, new byte[] {8, 1}, VALUE)).isNotNull();
  }

  @Test
  void noEventIsTakenAfterOneOfANewerFormat() {
    events.read(9, NEWER, VALUE);

    assertThat(events.read(10, eventKey(TIMELINE), VALUE)).isNull();
    assertThat(events.fault()).contains("format 2 at offset 9", "run a newer Outcry");
  }

  private static LogHeader.Builder logHeader(int token) {
    return LogHeader.newBuilder().setFormat(Formats.VERSION).setToken(token);
  }

  private static byte[] firstBatch(int token) {
    return logHeader(token).setStamp(Stamp.newBuilder().setSequence(1)).build().toByteArray();
  }

  private static byte[] eventKey(long timeline) {
    return EventHeader.newBuilder()
        .setFormat(Formats.VERSION)
        .setNumber(5)
        .setSeal(EventFollower.seal(timeline, 5, VALUE))
        .build()
        .toByteArray();
  }
}
