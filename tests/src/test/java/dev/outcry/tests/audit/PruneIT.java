package dev.outcry.tests.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.matcher.audit.Audit;
import dev.outcry.matcher.audit.AuditFindings;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.v1.Cursor;
import dev.outcry.v1.StreamOptions;
import dev.outcry.v1.StreamOrdersRequest;
import dev.outcry.v1.StreamOrdersResponse;
import dev.outcry.v1.TradingServiceGrpc;
import io.grpc.Status;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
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
    assertThat(starts()).doesNotContain(0L).startsWith(before.get(1).logOffset());
    assertThat(snapshots()).isEqualTo(before.subList(0, 2));

    // With the beginning gone, any role that read from there would stop.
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

    append(Topic.CHECKPOINTS, new byte[1], new byte[0]);
    assertThat(outcry("prune", "--delete").lines().get(0)).contains("kept whole, until");

    LogPosition far = LogPosition.newBuilder().setOffset(snapshots().get(0).logOffset()).build();
    append(Topic.CHECKPOINTS, new byte[1], far.toByteArray());
    forgeEvent();
    assertThat(outcry("prune", "--delete").errorLine(1)).contains("differs from its log");
    assertThat(starts()).containsOnly(0L);
  }

  private List<Long> starts() {
    try (LogScanner scanner = journal.scanner()) {
      return Stream.of(Topic.COMMANDS, Topic.EVENTS, Topic.SNAPSHOTS)
          .map(topic -> scanner.start(topic.partition(0)))
          .toList();
    }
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
