package dev.outcry.tests.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.history.write.HistoryRetention;
import dev.outcry.journal.Formats;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.recorder.RecorderNode;
import dev.outcry.v1.Duty;
import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.PartitionStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two recorders and a growing log, in a simulated world with no faults but the test's own. */
class RecorderFailoverTest {
  private final World world = new World(1);
  private final SimulatedKafka kafka = new SimulatedKafka(world, new Truth(world));
  private final SimulatedHistory database = new SimulatedHistory(world);
  private final List<SimulatedProcess> processes = new ArrayList<>();
  private final List<RecorderNode> recorders = new ArrayList<>();

  @BeforeEach
  void start() {
    while (world.isStormy() || !IntStream.range(0, World.PARTITIONS).allMatch(kafka::hasRoom)) {
      world.tick();
    }
    for (int i = 0; i < 2; i++) {
      SimulatedProcess process = new SimulatedProcess(world);
      var context = new NodeContext(new SimulatedJournal(world, kafka, process), process);
      recorders.add(
          new RecorderNode(context, database.connect(process), HistoryRetention.FOR_EVER));
      processes.add(process);
      world.addActor(process::step);
    }
    pass(5);
    assertThat(ownership()).hasSize(2);
  }

  @Test
  void oneThatAloneIsCutOffStepsAsideAndComesBack() {
    database.cutOff.add(processes.get(0));
    pass(6);

    assertThat(ownership()).containsEntry(processes.get(0).processName(), List.of());
    assertThat(recorders).extracting(RecorderNode::isReady).containsExactly(false, true);
    for (int partition = 0; partition < World.PARTITIONS; partition++) {
      assertThat(database.position(partition).nextOffset())
          .isEqualTo(kafka.log(Topic.COMMANDS.partition(partition)).size());
    }

    database.cutOff.clear();
    pass(12);

    assertThat(ownership().values()).noneMatch(List::isEmpty);
    assertThat(recorders).allMatch(RecorderNode::isReady);
  }

  @Test
  void nothingMovesWhileAllAreCutOffThoughTheyNoticeItAtDifferentTimes() {
    Map<String, List<Integer>> before = ownership();
    int from = kafka.log(Topic.NODES.partition(0)).size();

    for (SimulatedProcess process : processes) {
      database.cutOff.add(process);
      pass(1);
    }
    pass(20);
    assertThat(recorders).noneMatch(RecorderNode::isReady);
    for (SimulatedProcess process : processes) {
      database.cutOff.remove(process);
      pass(5);
    }
    pass(10);

    assertThat(reports(from))
        .isNotEmpty()
        .allMatch(report -> owned(report).equals(before.get(report.getName())));
    assertThat(recorders).allMatch(RecorderNode::isReady);
  }

  @Test
  void pruningThatOvertakesEachReplayIsNoFault() {
    kafka.missedByRecorder.addAll(List.of(1L, 2L, 3L));
    pass(3);

    assertThat(kafka.missedByRecorder).isEmpty();
    assertThat(database.position(0).nextOffset())
        .isEqualTo(kafka.log(Topic.COMMANDS.partition(0)).size());
  }

  @Test
  void aRecordThatStaysMissingIsAFault() {
    kafka.missedByRecorder.addAll(List.of(1L, 1L, 1L));

    assertThatThrownBy(() -> pass(3)).hasMessageContainingAll("recorder stopped", "no offset 1");
  }

  /** Adds a record to each partition every second. */
  private void pass(int seconds) {
    byte[] claim =
        LogHeader.newBuilder()
            .setFormat(Formats.VERSION)
            .setClaim(Claim.getDefaultInstance())
            .build()
            .toByteArray();
    for (int second = 0; second < seconds; second++) {
      for (int partition = 0; partition < World.PARTITIONS; partition++) {
        kafka.append(
            new ProducerRecord<>(Topic.COMMANDS.kafkaName(), partition, claim, new byte[0]));
      }
      for (long endMs = world.nowMs() + 1000; world.nowMs() < endMs; ) {
        world.tick();
      }
    }
  }

  private Map<String, List<Integer>> ownership() {
    return reports(0).stream()
        .collect(
            Collectors.toMap(
                NodeStatus::getName, RecorderFailoverTest::owned, (older, newer) -> newer));
  }

  private List<NodeStatus> reports(int fromOffset) {
    return kafka.log(Topic.NODES.partition(0)).stream()
        .skip(fromOffset)
        .map(entry -> Formats.parse(NodeStatus.parser(), entry.record().value(), Topic.NODES, -1))
        .toList();
  }

  private static List<Integer> owned(NodeStatus report) {
    return report.getPartitionsList().stream()
        .filter(status -> status.getDuty() == Duty.DUTY_OWNER)
        .map(PartitionStatus::getPartition)
        .toList();
  }
}
