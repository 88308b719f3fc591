package dev.outcry.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.Formats;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.log.v1.AppendRequest;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.log.v1.PartitionCommands;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Two sequencers and one partition's log, read as every reader reads it. */
class SequencerTest {
  private static final long SECOND_NS = 1_000_000_000L;

  private final Queue<byte[][]> unread = new ArrayDeque<>();
  private final LogFollower follower = new LogFollower(LogPosition.getDefaultInstance());
  private final List<String> askedTheGroup = new ArrayList<>();
  private final Sequencer first = sequencer("first");
  private final Sequencer second = sequencer("second");
  private long nonces;

  @Test
  void writesNothingUntilItsClaimIsReadBackAndThenStartsWithTheRules() {
    first.own(List.of(0));
    offer(first, "A");
    offer(first, "B");
    first.flush(5);

    assertThat(first.isClaiming()).isTrue();
    assertThat(read(first)).containsExactly("claim by first");

    first.flush(6);

    assertThat(first.isClaiming()).isFalse();
    assertThat(read(first)).containsExactly("batch 1 at 6: rules A B");
  }

  @Test
  void aNewOwnerContinuesTheNumbersAndNeverTurnsTheClockBack() {
    lead(first, 100);
    second.own(List.of(0));
    read(second);
    offer(second, "A");
    second.flush(50);

    assertThat(read(second)).containsExactly("batch 2 at 100: rules A");
  }

  @Test
  void aDeposedOwnerIsIgnoredAndThenStopsAndAsksTheGroup() {
    lead(first, 1);
    second.own(List.of(0));
    offer(first, "A");
    first.flush(2);

    assertThat(read(first, second)).containsExactly("claim by second", "skipped");
    assertThat(askedTheGroup).containsExactly("first");

    offer(first, "B");
    first.flush(3);

    assertThat(unread).isEmpty();
  }

  @Test
  void ofTwoClaimsAtOnceTheLaterWins() {
    first.own(List.of(0));
    second.own(List.of(0));
    read(first, second);
    first.flush(1);
    second.flush(2);

    assertThat(read()).containsExactly("batch 1 at 2: rules");
    assertThat(askedTheGroup).containsExactly("first");
  }

  @Test
  void afterAFailedSendItWritesAgainOnlyUnderANewClaim() {
    lead(first, 1);
    offer(first, "LOST");
    first.flush(2);
    unread.clear();

    first.sendFailed();
    offer(first, "DROPPED");
    first.flush(3);

    assertThat(unread).isEmpty();
    assertThat(askedTheGroup).containsExactly("first");
    assertThat(lead(first, 4)).containsExactly("batch 2 at 4: rules");
  }

  @Test
  void aRebalanceThatChangesNothingKeepsTheEpochAndOneThatTakesThePartitionEndsIt() {
    lead(first, 1);
    first.own(List.of(0));
    offer(first, "A");
    first.flush(2);
    first.own(List.of());
    offer(first, "B");
    first.flush(3);

    assertThat(read(first)).containsExactly("batch 2 at 2: A");
  }

  @Test
  void ticksAfterTenSecondsOfSilence() {
    lead(first, 0);
    first.flush(10 * SECOND_NS - 1);
    first.flush(10 * SECOND_NS);
    first.flush(11 * SECOND_NS);

    assertThat(read()).containsExactly("batch 2 at 10000000000:");
  }

  @Test
  void keepsEachRecordWithinItsSizeAndDropsABatchThatCannotFit() {
    lead(first, 1);
    String third = "X".repeat(PartitionWriter.RECORD_BYTES / 3);
    List.of(third, third, third.repeat(4), third, "A").forEach(symbol -> offer(first, symbol));
    first.flush(2);

    assertThat(read().stream().map(line -> line.replace(third, "third")))
        .containsExactly("batch 2 at 2: third third", "batch 3 at 2: third A");
  }

  private Sequencer sequencer(String name) {
    return new Sequencer(
        name,
        1000,
        (partition, key, value) -> unread.add(new byte[][] {key, value}),
        () -> ++nonces,
        () -> askedTheGroup.add(name));
  }

  private List<String> lead(Sequencer sequencer, long nowNs) {
    sequencer.own(List.of(0));
    read(sequencer);
    sequencer.flush(nowNs);
    return read(sequencer);
  }

  private static void offer(Sequencer sequencer, String symbol) {
    var batch = CommandBatch.newBuilder().addCommands(Command.newBuilder().setSymbol(symbol));
    sequencer.offer(
        AppendRequest.newBuilder()
            .addBatches(PartitionCommands.newBuilder().setCommands(batch.build().toByteString()))
            .build());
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
