package dev.outcry.tests.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.log.v1.Epoch;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.matcher.audit.Audit;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.TradingServiceGrpc;
import io.grpc.Status;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PruneIT extends OwnExchange {
  @Test
  void keepsTwoSnapshotsAndEveryRoleRestartsFromThem() throws IOException {
    start();
    tradeUntilSnapshots(4);
    stop();
    List<Snapshot> before = snapshots();

    assertThat(outcry("prune").lines().get(0)).contains("would delete");
    assertThat(starts()).containsOnly(0L);

    assertThat(outcry("prune", "--delete").lines().get(0)).contains("deleted");
    assertThat(starts()).startsWith(before.get(1).logOffset()).endsWith(0L, 0L);
    assertThat(starts().subList(0, 3)).doesNotContain(0L);
    assertThat(snapshots()).isEqualTo(before.subList(0, 2));

    // With the beginning gone, any role that read from there would stop. A node that was frozen
    // can still write a checkpoint or a snapshot from there.
    appendCheckpoint(0);
    try (SnapshotStore store = new SnapshotStore(journal)) {
      store.write(0, before.get(3));
    }
    start();
    assertThat(restingIds()).containsExactly(1L);
    assertThat(resumeFromTheFirstEvent()).isEqualTo(Status.Code.OUT_OF_RANGE);
    trade(500);
    awaitFeeds();
    AuditFindings found = Audit.of(journal, 0);
    assertThat(found.difference()).isNull();
    assertThat(found.trades()).isGreaterThanOrEqualTo(500);

    assertThat(outcry("prune", "--delete").status()).isZero();
    trade(1);
    assertThat(outcry("audit").lines().get(1)).contains("ok, from a snapshot");
    assertThat(outcry("audit", "--history", "crowd").err()).contains("is pruned");
  }

  @Test
  void deletesNothingPastTheCheckpointOrAfterADifference() throws IOException {
    start();
    tradeUntilSnapshots(3);
    stop();

    // The furthest of the last few counts.
    IntStream.range(0, 16).forEach(i -> appendCheckpoint(0));
    assertThat(outcry("prune", "--delete").lines().get(0)).contains("kept whole, until");

    appendCheckpoint(snapshots().get(0).logOffset());
    forgeEvent();
    assertThat(outcry("prune", "--delete").errorLine(1)).contains("differs from its log");
    assertThat(starts()).containsOnly(0L);
  }

  private void appendCheckpoint(long offset) {
    var position = LogPosition.newBuilder().setOffset(offset).setEpoch(Epoch.getDefaultInstance());
    append(Topic.CHECKPOINTS, StoredPositions.key(0), position.build().toByteArray());
  }

  @Test
  void waitsForARecorderUntilItIsForgottenAndNeedsNoTopicForOne() throws IOException {
    start();
    tradeUntilSnapshots(4);
    stop();
    List<Snapshot> before = snapshots();
    recordUpTo(0);
    assertThat(outcry("prune", "--delete").lines().get(0))
        .contains("kept whole, since a recorder is behind");
    recordUpTo(before.get(1).logOffset() - 1);
    assertThat(outcry("prune", "--delete").lines().get(0))
        .contains("and no more, since a recorder is behind");
    assertThat(start(Topic.COMMANDS)).isEqualTo(before.get(2).logOffset());

    List<String> forgotten = outcry("prune", "--forget-recorder").lines();
    assertThat(forgotten.get(0)).contains("no longer waits");
    assertThat(forgotten.get(1))
        .contains("would delete", "before offset " + before.get(1).logOffset())
        .doesNotContain("recorder");

    // Data from before there were recorders has no such topic.
    String recorded = Topic.RECORDED.kafkaName();
    KafkaJournal.await(journal.admin().deleteTopics(List.of(recorded)).all());
    eventually().until(() -> !topics().contains(recorded));
    assertThat(outcry("prune", "--forget-recorder", "--delete").lines().get(0))
        .contains("no recorder to forget");
    assertThat(start(Topic.COMMANDS)).isEqualTo(before.get(1).logOffset());
    assertThat(topics()).doesNotContain(recorded);
  }

  private Status.Code resumeFromTheFirstEvent() {
    var options =
        StreamOptions.newBuilder().setAllAccounts(true).addCursors(Cursor.getDefaultInstance());
    try (var reader =
        new StalledReader<StreamOrdersRequest, StreamOrdersResponse>(
            grpc(),
            TradingServiceGrpc.getStreamOrdersMethod(),
            StreamOrdersRequest.newBuilder().setOptions(options).build())) {
      reader.resume();
      return reader.end().getCode();
    }
  }
}
