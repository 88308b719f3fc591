package dev.outcry.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.PartitionCommands;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Two sequencers and one partition's log, read as every reader reads it. */
class SequencerTest {
  private static final long SECOND_NS = 1_000_000_000L;
  private static final IntPredicate ROOM = partition -> true;

  private final Queue<byte[][]> unread = new ArrayDeque<>();
  private final LogFollower follower = new LogFollower(LogPosition.getDefaultInstance());
  private final Sequencer first = sequencer("first");
  private final Sequencer second = sequencer("second");
  private long nonces;

  @Test
  void writesNothingUntilItsClaimIsReadBackAndThenStartsWithTheRules() {
    first.claim(0);
    offer(first, "A");
    offer(first, "B");
    first.flush(5, ROOM);

    assertThat(first.leads(0)).isFalse();
    assertThat(read(first)).containsExactly("claim by first");

    first.flush(6, ROOM);

    assertThat(first.leads(0)).isTrue();
    assertThat(read(first)).containsExactly("batch 1 at 6: rules A B");
  }

  @Test
  void aNewOwnerContinuesTheNumbersAndNeverTurnsTheClockBack() {
    lead(first, 100);
    second.claim(0);
    read(second);
    offer(second, "A");
    second.flush(50, ROOM);

    assertThat(read(second)).containsExactly("batch 2 at 100: rules A");
  }

  @Test
  void aDeposedOwnerIsIgnoredAndThenStops() {
    lead(first, 1);
    second.claim(0);
    offer(first, "A");
    first.flush(2, ROOM);

    assertThat(read(first, second)).containsExactly("claim by second", "skipped");
    assertThat(first.holds(0)).isFalse();

    offer(first, "B");
    first.flush(3, ROOM);

    assertThat(unread).isEmpty();
  }

  @Test
  void ofTwoClaimsAtOnceTheLaterWins() {
    first.claim(0);
    second.claim(0);
    read(first, second);
    first.flush(1, ROOM);
    second.flush(2, ROOM);

    assertThat(read()).containsExactly("batch 1 at 2: rules");
    assertThat(first.holds(0)).isFalse();
  }

  @Test
  void afterAFailedSendItWritesAgainOnlyUnderANewClaim() {
    lead(first, 1);
    offer(first, "LOST");
    first.flush(2, ROOM);
    unread.clear();

    first.resign(0);
    offer(first, "DROPPED");
    first.flush(3, ROOM);

    assertThat(unread).isEmpty();
    assertThat(first.holds(0)).isFalse();
    assertThat(lead(first, 4)).containsExactly("batch 2 at 4: rules");
  }

  @Test
  void keepsCommandsInOrderWhileThePartitionHasNoRoom() {
    lead(first, 1);
    offer(first, "A");
    first.flush(2, partition -> false);
    offer(first, "B");
    assertThat(unread).isEmpty();

    first.flush(3, ROOM);
    assertThat(read()).containsExactly("batch 2 at 3: A B");
  }

  @Test
  void ticksAfterTenSecondsOfSilence() {
    lead(first, 0);
    first.flush(10 * SECOND_NS - 1, ROOM);
    first.flush(10 * SECOND_NS, ROOM);
    first.flush(11 * SECOND_NS, ROOM);

    assertThat(read()).containsExactly("batch 2 at 10000000000:");
  }

  @Test
  void keepsEachRecordWithinItsSizeAndDropsABatchThatCannotFit() {
    lead(first, 1);
    String third = "X".repeat(PartitionWriter.RECORD_BYTES / 3);
    List.of(third, third, third.repeat(4), third, "A").forEach(symbol -> offer(first, symbol));
    first.flush(2, ROOM);

    assertThat(read().stream().map(line -> line.replace(third, "third")))
        .containsExactly("batch 2 at 2: third third", "batch 3 at 2: third A");
  }

  private Sequencer sequencer(String name) {
    return new Sequencer(
        name,
        1000,
        (partition, key, value) -> unread.add(new byte[][] {key, value}),
        () -> ++nonces);
  }

  private List<String> lead(Sequencer sequencer, long nowNs) {
    sequencer.claim(0);
    read(sequencer);
    sequencer.flush(nowNs, ROOM);
    return read(sequencer);
  }

  private static void offer(Sequencer sequencer, String symbol) {
    var batch = CommandBatch.newBuilder().addCommands(Command.newBuilder().setSymbol(symbol));
    sequencer.offer(
        List.of(PartitionCommands.newBuilder().setCommands(batch.build().toByteString()).build()));
  }

  /** Describes the new records, and tells these sequencers of each claim. */
  private List<String> read(Sequencer... watchers) {
    List<String> lines = new ArrayList<>();
    for (byte[][] record = unread.poll(); record != null; record = unread.poll()) {
      switch (follower.read(follower.nextOffset(), record[0])) {
        case CLAIM -> {
          lines.add("claim by " + follower.claim().getAddress());
          Stream.of(watchers).forEach(s -> s.claimed(0, follower.claim(), follower.position()));
        }
        case BATCH -> lines.add(describe(record[1]));
        case SKIP -> lines.add("skipped");
      }
    }
    return lines;
  }

  private String describe(byte[] batch) {
    return "batch %s at %s:".formatted(follower.position().getSequence(), follower.timeNs())
        + Formats.parse(CommandBatch.parser(), batch, Topic.COMMANDS, 0).getCommandsList().stream()
            .map(command -> command.hasRules() ? " rules" : " " + command.getSymbol())
            .collect(Collectors.joining());
  }
}
