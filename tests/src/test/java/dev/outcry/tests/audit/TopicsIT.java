package dev.outcry.tests.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.Topic;
import dev.outcry.journal.directory.DirectoryLog;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.server.broker.Broker;
import dev.outcry.server.broker.BrokerSettings;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Side;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicsIT extends OwnExchange {
  @Test
  void newTopicsAreSafeAndUnsafeOnesAreReported() {
    assertThat(journal.hazards()).isEmpty();
    for (Topic topic : Topic.values()) {
      assertThat(setting(topic, "retention.ms")).isEqualTo(topic == Topic.NODES ? "600000" : "-1");
      assertThat(setting(topic, "unclean.leader.election.enable")).isEqualTo("false");
    }

    set(Topic.COMMANDS, "retention.ms", "86400000");
    set(Topic.EVENTS, "unclean.leader.election.enable", "true");
    set(Topic.TRADES, "retention.ms", "86400000");
    set(Topic.BOOK, "cleanup.policy", "compact");
    set(Topic.SNAPSHOTS, "max.message.bytes", "100000");

    try (KafkaJournal reopened = KafkaJournal.open(journal.settings())) {
      assertThat(reopened.hazards())
          .containsExactly(
              "outcry.commands has retention.ms=86400000, and needs -1",
              "outcry.events has unclean.leader.election.enable=true, and needs false",
              "outcry.book has cleanup.policy=compact, and needs delete",
              "outcry.snapshots has max.message.bytes=100000, and needs 1000000");
    }
  }

  @Test
  void fsyncSetsEveryTopicAndReportsABrokerThatLeavesItsOwnTopicsOut() {
    try (KafkaJournal synced = KafkaJournal.open(settings(true, Duration.ofSeconds(2)))) {
      for (Topic topic : Topic.values()) {
        eventually().until(() -> setting(topic, "flush.messages").equals("1"));
      }
      assertThat(synced.hazards()).singleElement().asString().contains("__transaction_state");
    }
  }

  @Test
  void aBrokerWithFsyncCoversItsOwnTopicsButOneWithTooFewPeersIsReported(@TempDir Path folder)
      throws IOException {
    try (Broker own =
            ownBroker(folder, true, Map.of("transaction.state.log.replication.factor", "3"));
        KafkaJournal synced =
            KafkaJournal.open(
                new JournalSettings(own.address(), Map.of(), 1, true, GroupTiming.CLUSTER))) {
      assertThat(synced.hazards())
          .singleElement()
          .asString()
          .startsWith("__transaction_state cannot be created");
    }
  }

  @Test
  void nodesFallBackToTheSessionTimeoutThatADefaultBrokerAllows(@TempDir Path folder)
      throws IOException {
    KafkaJournal usual = journal;
    try (Broker own = ownBroker(folder, false, Map.of("group.min.session.timeout.ms", "6000"));
        KafkaJournal strict = KafkaJournal.open(JournalSettings.of(own.address()))) {
      journal = strict;
      start();
      trade(1);
      assertThat(client.market(SYMBOL).trades()).hasSize(1);
      stop();
    } finally {
      journal = usual;
    }
  }

  private static Broker ownBroker(Path folder, boolean fsync, Map<String, String> overrides)
      throws IOException {
    return Broker.start(
        new BrokerSettings(folder, "127.0.0.1", 0, "127.0.0.1", 1, List.of(), fsync, overrides));
  }

  @Test
  void addedPartitionsTakeNewSymbolsAndMoveNone() throws IOException {
    start();
    client.submit(order("keeper", 1, Side.SIDE_BUY, 1, 1));
    restartWithTwoPartitions();
    client.putInstrument(Instrument.newBuilder().setSymbol("NEW").build());
    assertThat(restingIds()).containsExactly(1L);
    try (var log = new DirectoryLog(journal)) {
      log.refresh();
      assertThat(log.directory().symbols()).isEqualTo(Map.of(SYMBOL, 0, "NEW", 1));
    }
  }

  private void set(Topic topic, String name, String value) {
    var change = new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
    KafkaJournal.await(
        journal.admin().incrementalAlterConfigs(Map.of(resource(topic), List.of(change))).all());
    eventually().until(() -> setting(topic, name).equals(value));
  }
}
