package dev.outcry.server.broker;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.utils.Utils;

/** Where the embedded broker departs from Kafka's defaults, and why. */
final class BrokerConfig {
  static final String CLIENT_LISTENER = "PLAINTEXT";
  static final String CONTROLLER_LISTENER = "CONTROLLER";

  private final Map<String, String> values = new HashMap<>();

  private BrokerConfig() {}

  static KafkaConfig of(BrokerSettings settings, Path logs, Listeners listeners) {
    var config = new BrokerConfig();
    config.set("log.dirs", logs.toAbsolutePath());
    config.addresses(settings, listeners);
    config.replication(Math.max(1, Math.min(3, settings.controllers().size())));
    config.latency();
    config.footprint();
    if (settings.fsync()) {
      // For Kafka's own topics too: a transaction must not outlast its coordinator's record of it.
      config.set("log.flush.interval.messages", 1);
    }
    if (settings.isAlone()) {
      // There is nobody to hand partitions to.
      config.set("controlled.shutdown.enable", false);
      // Fencing the only broker after a long pause would help nobody.
      config.set("broker.session.timeout.ms", 60_000);
      config.set("broker.heartbeat.interval.ms", 10_000);
    } else {
      config.set("broker.heartbeat.interval.ms", 500);
      config.set("broker.session.timeout.ms", 3_000);
      // Every write waits for a follower that is cut from the leader, until this has dropped it.
      config.set("replica.lag.time.max.ms", 3_000);
    }
    config.values.putAll(settings.overrides());
    return new KafkaConfig(config.values, false);
  }

  private void addresses(BrokerSettings settings, Listeners listeners) {
    List<String> controllers =
        settings.controllers().isEmpty()
            ? List.of("127.0.0.1:" + listeners.controllerPort())
            : settings.controllers();
    String client = CLIENT_LISTENER + "://";
    String controller = "," + CONTROLLER_LISTENER + "://" + controllers.get(settings.nodeId() - 1);
    int port = listeners.clientPort();
    set("process.roles", "broker,controller");
    set("node.id", settings.nodeId());
    set("controller.listener.names", CONTROLLER_LISTENER);
    set("listeners", client + Utils.formatAddress(settings.host(), port) + controller);
    set(
        "advertised.listeners",
        client + Utils.formatAddress(settings.advertisedHost(), port) + controller);
    // A static quorum stores no address, so ports can change between runs.
    set(
        "controller.quorum.voters",
        IntStream.range(0, controllers.size())
            .mapToObj(i -> (i + 1) + "@" + controllers.get(i))
            .collect(joining(",")));
  }

  private void replication(int copies) {
    int inSync = copies / 2 + 1;
    set("auto.create.topics.enable", false);
    set("default.replication.factor", copies);
    set("min.insync.replicas", inSync);
    set("offsets.topic.replication.factor", copies);
    set("transaction.state.log.replication.factor", copies);
    set("transaction.state.log.min.isr", inSync);
  }

  private void latency() {
    // A dead owner is noticed when its session ends, and Kafka's default minimum is 6 s.
    set("group.min.session.timeout.ms", 500);
    set("group.initial.rebalance.delay.ms", 0);
    set("group.coordinator.append.linger.ms", 0);
    // Back-to-back transactions wait this long for the one before to finish.
    set("add.partitions.to.txn.retry.backoff.ms", 1);
    set("controller.quorum.append.linger.ms", 1);
    // The operating system sizes socket buffers better than a fixed 100 KB.
    set("socket.send.buffer.bytes", -1);
  }

  private void footprint() {
    int cores = Runtime.getRuntime().availableProcessors();
    set("num.network.threads", Math.min(3, cores));
    set("num.io.threads", Math.max(2, Math.min(8, cores)));
    set("background.threads", 2);
    set("group.coordinator.threads", 1);
    set("offsets.topic.num.partitions", 1);
    set("transaction.state.log.num.partitions", 1);
    set("log.cleaner.dedupe.buffer.size", 8 << 20);
    // After a crash the newest segment of each partition is checked, so its size bounds restarts.
    set("log.segment.bytes", 128 << 20);
    // By default, pruned segments stay on the disk for up to six minutes.
    set("log.retention.check.interval.ms", 10_000);
    set("log.segment.delete.delay.ms", 5_000);
    // Each commit of the feeds adds to this topic, and only full segments are compacted.
    set("transaction.state.log.segment.bytes", 8 << 20);
    // By default an idle controller writes and syncs a record twice a second.
    set("metadata.max.idle.interval.ms", 0);
  }

  private void set(String name, Object value) {
    values.put(name, value.toString());
  }
}
