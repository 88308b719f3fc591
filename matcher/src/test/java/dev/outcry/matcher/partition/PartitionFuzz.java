package dev.outcry.matcher.partition;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import dev.outcry.journal.JournalException;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.Stamp;
import dev.outcry.v1.Request;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** No record may crash a matcher: its standby would run the same one. */
class PartitionFuzz {
  private static final int MAX_EVENT_BYTES = 512 << 10;
  private static final int OPENING_BATCHES = 12;

  /** The commands that set up the books, followed by the seeds. */
  private static final List<CommandBatch> BATCHES =
      Stream.generate(new RandomCommands(1)::nextBatch).limit(200).toList();

  static Stream<Arguments> batches() {
    return seeds().map(batch -> Arguments.of(Named.of("a batch", batch), 1));
  }

  static Stream<Arguments> records() {
    Stamp.Builder next = Stamp.newBuilder().setSequence(OPENING_BATCHES + 1);
    byte[] key = LogHeader.newBuilder().setFormat(1).setStamp(next).build().toByteArray();
    return seeds().map(batch -> Arguments.of(key, batch.toByteArray()));
  }

  /** Well-formed commands with any values, on books that have orders in them. */
  @MethodSource("batches")
  @FuzzTest
  void commands(@NotNull CommandBatch batch, int laterSeconds) throws IOException {
    TestLog log = opened();
    log.append(TestLog.START, aimed(batch).toByteArray());
    assertThat(log.events()).allMatch(event -> event.batch().getSerializedSize() < MAX_EVENT_BYTES);
    // The resulting state must also survive a snapshot, its timers and queries.
    byte[] saved = log.save();
    log.restart();
    assertThat(log.save()).isEqualTo(saved);
    log.tick(TestLog.START + Math.floorMod(laterSeconds, 200_000) * TestLog.SECOND);
    RandomCommands.SYMBOLS.forEach(log::resting);
  }

  /** Any bytes as a record. Only a newer version may stop the partition. */
  @MethodSource("records")
  @FuzzTest
  void log(byte @NotNull [] key, byte @NotNull [] value) throws IOException {
    TestLog log = opened();
    try {
      log.apply(key, value);
    } catch (JournalException stop) {
      assertThat(stop).message().containsAnyOf("newer Outcry", "rules version");
      return;
    }
    log.restart();
  }

  private static Stream<CommandBatch> seeds() {
    return BATCHES.stream().skip(OPENING_BATCHES);
  }

  private static TestLog opened() {
    TestLog log = new TestLog();
    BATCHES.stream()
        .limit(OPENING_BATCHES)
        .forEach(batch -> log.append(TestLog.START, batch.toByteArray()));
    return log;
  }

  /** Gives most commands names that exist, which the fuzzer would seldom guess. */
  private static CommandBatch aimed(CommandBatch batch) {
    CommandBatch.Builder aimed = batch.toBuilder();
    for (Command.Builder command : aimed.getCommandsBuilderList()) {
      command.setSymbol(oneOf(RandomCommands.SYMBOLS, command.getSymbol()));
      if (command.hasRules()) {
        // Only sequencers write this, and an unknown version stops the partition by design.
        command.getRulesBuilder().clearVersion();
      } else if (command.hasRequests()) {
        for (Request.Builder request : command.getRequestsBuilder().getRequestsBuilderList()) {
          request.setAccount(oneOf(RandomRequests.ACCOUNTS, request.getAccount()));
        }
      }
    }
    return aimed.build();
  }

  private static String oneOf(List<String> known, String name) {
    boolean keep = known.contains(name) || name.length() % 8 == 0;
    return keep ? name : known.get(name.length() % known.size());
  }
}
