package dev.outcry.tests.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outcry.client.OrderListener;
import dev.outcry.client.OrderStream;
import dev.outcry.client.StreamSettings;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import dev.outcry.journal.TransactionalWriter;
import dev.outcry.journal.keys.KeyLog;
import dev.outcry.journal.keys.KeySecret;
import dev.outcry.log.v1.Claim;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.CommandBatch;
import dev.outcry.log.v1.LogHeader;
import dev.outcry.log.v1.Rules;
import dev.outcry.log.v1.SnapshotChunk;
import dev.outcry.matcher.node.MatcherNode;
import dev.outcry.matcher.node.RetentionPolicy;
import dev.outcry.matcher.node.Snapshot;
import dev.outcry.matcher.node.SnapshotStore;
import dev.outcry.sequencer.SequencerNode;
import dev.outcry.sequencer.SequencerSettings;
import dev.outcry.tests.cluster.Run;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.NodeRole;
import dev.outcry.v1.NodeStatus;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Request;
import dev.outcry.v1.Side;
import dev.outcry.wire.NodeReports;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class RecoveryIT extends OwnExchange {
  @Test
  void aDamagedOrHalfWrittenSnapshotIsPassedOverForTheOneBefore() throws IOException {
    start();
    tradeUntilSnapshots(1);
    stop();
    Snapshot good = snapshots().get(0);
    deleteBefore(Topic.COMMANDS, good.logOffset());

    var key = SnapshotChunk.newBuilder().setFormat(Formats.VERSION).setLogOffset(good.logOffset());
    byte[] bytes = good.bytes().toByteArray();
    append(Topic.SNAPSHOTS, key.setCount(2).setChecksum(1).build().toByteArray(), bytes);
    append(Topic.SNAPSHOTS, key.setCount(1).setChecksum(2).build().toByteArray(), bytes);
    append(Topic.SNAPSHOTS, new byte[] {-1}, bytes);
    try (SnapshotStore store = new SnapshotStore(journal)) {
      store.write(0, new Snapshot(good.logOffset(), good.bytes().substring(0, bytes.length / 2)));
    }

    start();
    assertThat(restingIds()).containsExactly(1L);
  }

  @Test
  void aBatchThatCannotBeParsedIsLoggedAndCountedAndTradingGoesOn() throws IOException {
    appendBatch(new byte[] {-1, -1, -1});
    // Nothing is counted unless some registry listens.
    var metrics = new SimpleMeterRegistry();
    Metrics.addRegistry(metrics);
    Counter skipped = metrics.counter("outcry.matcher.skipped");
    var log = new ByteArrayOutputStream();
    PrintStream standardError = System.err;
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      start();
    } finally {
      System.setErr(standardError);
      Metrics.removeRegistry(metrics);
    }

    assertThat(skipped.count()).isPositive();
    assertThat(log.toString(UTF_8))
        .contains("Partition 0 skips commands at offset 1: the batch cannot be parsed");
    assertThat(client.submit(order("ann", 1, Side.SIDE_BUY, 1, 5)).hasOrder()).isTrue();
  }

  @Test
  void foreignRecordsInEveryInternalTopicAreSkippedAlikeByAll() throws IOException {
    start();
    tradeUntilSnapshots(1);
    appendForeignRecords();
    trade(5);
    stop();
    // These are last in their topics, so that a transaction's marker ends each.
    appendForeignRecords();
    // Kafka writes the last marker a moment after the commit.
    eventually()
        .untilAsserted(
            () ->
                assertThat(outcry("audit").lines().get(1))
                    .contains("ok, foreign records skipped: 26"));

    start();
    assertThat(restingIds()).containsExactly(1L);
    client.putInstrumentIfNew(Instrument.newBuilder().setSymbol("SILVER").build());
    tradeUntilSnapshots(3);
    assertThat(outcry("prune", "--delete").status()).isZero();
    assertThat(start(Topic.EVENTS)).isPositive();
    assertThat(outcry("audit").lines()).last().asString().startsWith("No difference");
  }

  private void appendForeignRecords() {
    byte[] text = "hello".getBytes(UTF_8);
    byte[][][] records = {
      {null, text},
      {text, text},
      {text, null},
      {{8, 2}, text},
      {{0}, text},
      {{8, 1}, new byte[900_000]}
    };
    TransactionalWriter writer = journal.transactionalWriter("stranger", "test", Map.of());
    writer.begin();
    for (Topic topic : Topic.values()) {
      for (byte[][] record : records) {
        // Kafka itself refuses a record with no key in a compacted topic.
        if (!topic.isPublic() && !(topic.isCompacted() && record[0] == null)) {
          writer.send(new ProducerRecord<>(topic.kafkaName(), 0, record[0], record[1]));
        }
      }
    }
    writer.commit();
    writer.close(Duration.ZERO);
  }

  @Test
  void anUnreadableRecordUnderAKeysIdRevokesTheKey() {
    KeySecret key = KeySecret.generate(Instant.now());
    KeyLog.append(journal, key.toEntry().build());
    append(Topic.KEYS, key.id().getBytes(UTF_8), new byte[] {-1});

    assertThat(KeyLog.read(journal).values())
        .containsExactly(key.toEntry().setRevoked(true).build());
  }

  @Test
  void aStreamTradesOnWhileANewerRecordStopsAnotherPartition() throws IOException {
    start();
    restartWithTwoPartitions();
    client.putInstrumentIfNew(Instrument.newBuilder().setSymbol("SILVER").build());
    var claim =
        LogHeader.newBuilder()
            .setFormat(Formats.VERSION)
            .setClaim(Claim.newBuilder().setAddress("no such: host"));
    append(Topic.COMMANDS, claim.build().toByteArray(), null);
    trade(1);

    append(Topic.COMMANDS, newerFormat(), new byte[0]);
    StreamSettings settings = StreamSettings.defaults().withWindow(30_000);
    var opened = new CompletableFuture<OrderStream>();
    var closer =
        new OrderListener() {
          /** Closed from anywhere else, the stream would wait for the stalled requests. */
          @Override
          public void onOutcome(Outcome outcome) {
            opened.join().close();
          }
        };
    OrderStream stream = client.openStream(settings, closer);
    opened.complete(stream);
    IntStream.range(0, settings.window())
        .forEach(id -> stream.send(order("ann", id, Side.SIDE_BUY, 1, 5)));
    Request elsewhere =
        order("ann", 1, Side.SIDE_BUY, 1, 5).toBuilder().setSymbol("SILVER").build();

    assertThat(stream.submit(elsewhere).join().getRejectReason())
        .isEqualTo(RejectReason.REJECT_REASON_UNSPECIFIED);
    eventually()
        .untilAsserted(
            () ->
                assertThat(client.clusterStatus().getNodesList())
                    .filteredOn(
                        node ->
                            NodeReports.partition(node, 0)
                                .getFault()
                                .endsWith("run a newer Outcry"))
                    .extracting(NodeStatus::getRole)
                    .containsExactlyInAnyOrder(
                        NodeRole.NODE_ROLE_SEQUENCER, NodeRole.NODE_ROLE_MATCHER));
    assertThat(gateway.stopped()).isNotDone();
  }

  @Test
  void aNewerFormatStopsThePartition() {
    append(Topic.COMMANDS, newerFormat(), new byte[0]);
    assertStopsWith("outcry.commands has format 99 at offset 0");
  }

  @Test
  void anUnknownRulesVersionStopsThePartition() {
    var rules = Command.newBuilder().setRules(Rules.newBuilder().setVersion(99));
    appendBatch(CommandBatch.newBuilder().addCommands(rules));
    assertStopsWith("rules version 99");
  }

  @Test
  void missingLogDataStopsThePartition() {
    appendBatch(CommandBatch.newBuilder());
    deleteBefore(Topic.COMMANDS, 1);
    assertStopsWith("Kafka has lost or deleted data that is still needed");
  }

  @Test
  void eventsAheadOfTheLogStopThePartition() {
    IntStream.range(0, 3).forEach(i -> forgeEvent());
    assertStopsWith("outcry.events has 3 events but outcry.commands leads to only");
  }

  @Test
  void aNodeThatFailsToStartLeavesNoThreadBehind() {
    InvocationHandler withoutGroups =
        (proxy, method, arguments) -> {
          if (method.getName().equals("joinGroup")) {
            throw new JournalException("refused");
          }
          return method.invoke(journal, arguments);
        };
    var failing =
        (Journal)
            Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Journal.class}, withoutGroups);
    Set<Thread> before = Thread.getAllStackTraces().keySet();

    assertThatThrownBy(() -> MatcherNode.start(failing, RetentionPolicy.KEEP_ALL))
        .hasMessage("refused");
    assertThatThrownBy(() -> SequencerNode.start(failing, SequencerSettings.of("127.0.0.1", 0)))
        .hasMessage("refused");

    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().startsWith("outcry-"))
        .isSubsetOf(before);
  }

  private void assertStopsWith(String cause) {
    matcher = MatcherNode.start(journal, RetentionPolicy.KEEP_ALL);
    assertThat(matcher.halted().join()).hasMessageContainingAll("partition 0 has stopped", cause);
    assertThat(matcher.stopped()).isNotDone();
    matcher.close();

    Run start = outcry("start", "--port", 0, "--http-port", 0);
    assertThat(start.errorLine(1)).contains(cause);
    assertThat(start.out()).isEmpty();
  }
}
