package dev.outcry.matcher.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import dev.outcry.journal.JournalException;
import dev.outcry.matcher.partition.Partition;
import dev.outcry.matcher.partition.RandomCommands;
import dev.outcry.matcher.partition.TestLog;
import dev.outcry.matcher.snapshot.SnapshotReader.BlockInput;
import dev.outcry.matcher.snapshot.SnapshotWriter.BlockOutput;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Damage that a checksum misses must still end in a refusal or a state, and never in a crash. */
class SnapshotFuzz {
  static List<Arguments> contents() throws IOException {
    List<Arguments> seeds = new ArrayList<>();
    RandomCommands commands = new RandomCommands(1);
    TestLog log = new TestLog();
    for (int i = 0; i < 16; i++) {
      byte[] batch = commands.nextBatch().toByteArray();
      log.append(commands.timeNs(), batch);
      seeds.add(Arguments.of(new BlockInput(new ByteArrayInputStream(log.save())).readAllBytes()));
    }
    return seeds;
  }

  @MethodSource("contents")
  @FuzzTest
  void snapshot(byte @NotNull [] content) throws IOException {
    var checksummed = new ByteArrayOutputStream();
    var blocks = new BlockOutput(checksummed);
    blocks.write(content);
    blocks.finish();
    Partition partition;
    try {
      partition =
          Partition.restore(new ByteArrayInputStream(checksummed.toByteArray()), (h, b) -> {});
    } catch (IOException | JournalException refusal) {
      assertThat(refusal).message().isNotBlank();
      return;
    }
    partition.save(new ByteArrayOutputStream());
  }
}
