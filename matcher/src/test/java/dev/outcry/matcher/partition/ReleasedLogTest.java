package dev.outcry.matcher.partition;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.outcry.journal.Formats;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.EventBatch;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.Stamp;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.partition.Recording.Entry;
import dev.outcry.v1.EndReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.ReportType;
import dev.outcry.v1.Request;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release wrote must replay the same for ever. Recordings are added, and never changed. */
class ReleasedLogTest {
  private static final Path RECORDINGS = Path.of("src/test/released");
  private static final int RECORDS = 800;

  private final List<Entry> events = new ArrayList<>();
  private final EventSink sink = (header, batch) -> events.add(Entry.of(header, batch));

  static List<Path> recordings() throws IOException {
    try (Stream<Path> folders = Files.list(RECORDINGS)) {
      return folders.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void theLogGivesTheRecordedEventsAndSnapshot(Path folder) throws IOException {
    Recording recording = Recording.read(folder);
    Partition partition = new Partition(sink);
    run(partition, recording.commands(), restore(recording).nextOffset());
    assertThat(Snapshot.of(partition).bytes().toByteArray()).isEqualTo(recording.snapshot());
    run(partition, recording.commands(), recording.commands().size());
    assertThat(events).isEqualTo(recording.events());
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void theSnapshotAndTheTailGiveTheRestOfThem(Path folder) throws IOException {
    Recording recording = Recording.read(folder);
    Partition partition = restore(recording);
    List<Entry> rest = recording.events().stream().skip(partition.nextEvent()).toList();
    run(partition, recording.commands(), recording.commands().size());
    assertThat(events).isNotEmpty().isEqualTo(rest);
  }

  /** What is newer than the last release must be in the recording that the next one makes. */
  @Test
  void everyCommandAndEveryEndingGetsRecorded() throws IOException {
    Set<Enum<?>> seen =
        new HashSet<>(
            Set.of(
                ReportType.UNRECOGNIZED,
                ReportType.REPORT_TYPE_UNSPECIFIED,
                EndReason.UNRECOGNIZED));
    List<Recording> all = new ArrayList<>(List.of(newRecording()));
    for (Path folder : recordings()) {
      all.add(Recording.read(folder));
    }
    for (Recording recording : all) {
      for (Entry entry : recording.commands()) {
        for (Command command : CommandBatch.parseFrom(entry.value()).getCommandsList()) {
          seen.add(command.getActionCase());
          command.getRequests().getRequestsList().forEach(r -> seen.add(r.getActionCase()));
        }
      }
      for (Entry entry : recording.events()) {
        for (Report report : EventBatch.parseFrom(entry.value()).getReportsList()) {
          seen.addAll(List.of(report.getType(), report.getOrder().getEndReason()));
        }
      }
    }
    assertThat(seen)
        .contains(Command.ActionCase.values())
        .contains(Request.ActionCase.values())
        .contains(ReportType.values())
        .contains(EndReason.values());
  }

  /** With {@code -Doutcry.record=NAME}, adds a recording of what this build writes. */
  @BeforeAll
  static void recordIfAsked() throws IOException {
    String name = System.getProperty("outcry.record");
    if (name != null) {
      newRecording().write(RECORDINGS.resolve(name));
    }
  }

  private static Recording newRecording() {
    List<Entry> commands = newLog();
    List<Entry> events = new ArrayList<>();
    Partition partition = new Partition((header, batch) -> events.add(Entry.of(header, batch)));
    run(partition, commands, RECORDS / 2);
    byte[] snapshot = Snapshot.of(partition).bytes().toByteArray();
    run(partition, commands, RECORDS);
    return new Recording(commands, events, snapshot);
  }

  /** Each hundred records begin with a claim, and with a late batch from the sequencer before. */
  private static List<Entry> newLog() {
    RandomCommands random = new RandomCommands(0);
    List<Entry> log = new ArrayList<>();
    long sequence = 0;
    for (int offset = 0; offset < RECORDS; offset++) {
      LogHeader.Builder key = LogHeader.newBuilder().setFormat(Formats.VERSION);
      ByteString value = ByteString.EMPTY;
      if (offset % 100 == 0) {
        key.setClaim(Claim.newBuilder().setAddress("sequencer:1").setNonce(offset));
      } else if (offset % 100 == 1) {
        value = new RandomCommands(offset).nextBatch().toByteString();
        key.setStamp(Stamp.newBuilder().setEpoch(offset - 101).setSequence(sequence + 1));
      } else {
        value = random.nextBatch().toByteString();
        key.getStampBuilder()
            .setEpoch(offset / 100 * 100)
            .setSequence(++sequence)
            .setTimeNs(random.timeNs());
      }
      log.add(new Entry(key.build().toByteString(), value));
    }
    return log;
  }

  private Partition restore(Recording recording) throws IOException {
    return Partition.restore(new ByteArrayInputStream(recording.snapshot()), sink);
  }

  private static void run(Partition partition, List<Entry> log, long toOffset) {
    for (long offset = partition.nextOffset(); offset < toOffset; offset++) {
      Entry entry = log.get((int) offset);
      partition.apply(offset, entry.key().toByteArray(), entry.value().toByteArray());
    }
  }
}
