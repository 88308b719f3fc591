package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.OutcryClient;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Server;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.RetriableException;
import org.awaitility.core.ConditionFactory;

/** An exchange whose roles are separate processes, and what Kafka says of them. */
final class Exchange implements AutoCloseable {
  private final Cluster cluster;
  private final Map<Role, List<Server>> servers = new EnumMap<>(Role.class);
  private final List<String> gateways;
  private final String kafka;
  private final Admin admin;

  /** An exchange that keeps no history. */
  Exchange(Cluster cluster, List<Server> brokers, int copies, long snapshotInterval) {
    this(cluster, brokers, copies, snapshotInterval, List.of());
  }

  /**
   * Adds so many of each role to a cluster that has these brokers, and takes it over.
   *
   * @param history the flags that name a database; with none, there are no recorders
   */
  Exchange(
      Cluster cluster,
      List<Server> brokers,
      int copies,
      long snapshotInterval,
      List<String> history) {
    this.cluster = cluster;
    kafka = cluster.kafka();
    servers.put(Role.BROKER, brokers);
    start(
        Role.SEQUENCER,
        copies,
        () -> cluster.startSequencer("--snapshot-interval", snapshotInterval));
    start(Role.MATCHER, copies, cluster::startMatcher);
    start(Role.GATEWAY, copies, () -> cluster.startGateway(history.toArray()));
    if (!history.isEmpty()) {
      start(Role.RECORDER, copies, () -> cluster.startRecorder(history.toArray()));
    }
    gateways = all(Role.GATEWAY).stream().map(Server::grpc).toList();
    admin = Admin.create(Map.of("bootstrap.servers", kafka, "request.timeout.ms", 3000));
    awaitWhole();
  }

  private void start(Role role, int copies, Supplier<Server> starter) {
    servers.put(role, Stream.generate(starter).limit(copies).toList());
  }

  List<Role> roles() {
    return List.copyOf(servers.keySet());
  }

  boolean keepsHistory() {
    return servers.containsKey(Role.RECORDER);
  }

  List<Server> all(Role role) {
    return servers.get(role);
  }

  String kafka() {
    return kafka;
  }

  Admin admin() {
    return admin;
  }

  /** A new client of every gateway, for the caller to close. */
  OutcryClient connect() {
    return OutcryClient.builder().gateways(gateways).timeout(Endpoints.PATIENCE).connect();
  }

  Server gatewayAt(String address) {
    return all(Role.GATEWAY).get(gateways.indexOf(address));
  }

  /** Returns the broker that leads a partition of the command log, or a node that owns it. */
  Server inChargeOf(Role role, int partition) {
    if (role == Role.BROKER) {
      return all(role).get(partitions(Topic.COMMANDS).get(partition).leader().id() - 1);
    }
    TopicPartition wanted = Topic.COMMANDS.partition(partition);
    return patiently(role + " for " + wanted)
        .until(
            () -> all(role).stream().filter(node -> owned(role, node).contains(wanted)).findAny(),
            Optional::isPresent)
        .orElseThrow();
  }

  void awaitWhole() {
    roles().forEach(this::awaitWhole);
  }

  /** Waits until each server of a role runs and has its share. One that has ended is a failure. */
  void awaitWhole(Role role) {
    all(role).forEach(Server::awaitReady);
    patiently("every " + role + " at work")
        .failFast(() -> all(role).forEach(Server::assertAlive))
        .until(() -> isWhole(role));
  }

  private boolean isWhole(Role role) {
    int count = all(role).size();
    return switch (role) {
      case BROKER ->
          Stream.of(Topic.values())
              .flatMap(topic -> partitions(topic).stream())
              .allMatch(partition -> partition.isr().size() >= count);
      case SEQUENCER, MATCHER, RECORDER ->
          all(role).stream()
              .allMatch(node -> owned(role, node).size() == DEFAULT_PARTITIONS / count);
      case GATEWAY -> true;
    };
  }

  private List<TopicPartitionInfo> partitions(Topic topic) {
    var described = admin.describeTopics(List.of(topic.kafkaName())).allTopicNames();
    return KafkaJournal.await(described).get(topic.kafkaName()).partitions();
  }

  private List<TopicPartition> owned(Role role, Server node) {
    String group = KafkaJournal.groupOf(role.toString());
    return KafkaJournal.await(admin.describeConsumerGroups(List.of(group)).all())
        .get(group)
        .members()
        .stream()
        .filter(member -> member.clientId().startsWith("outcry-" + role + "-" + node.pid() + "-"))
        .flatMap(member -> member.assignment().topicPartitions().stream())
        .toList();
  }

  static ConditionFactory patiently(String what) {
    return await(what)
        .atMost(Endpoints.PATIENCE)
        .ignoreExceptionsInstanceOf(RetriableException.class);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    cluster.close();
  }
}
