package dev.outcry.tests.faults;

import static dev.outcry.journal.kafka.JournalSettings.DEFAULT_PARTITIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.outcry.client.OutcryClient;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.JournalSettings;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.journal.log.LogFollower;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.log.v1.LogPosition;
import dev.outcry.tests.cluster.Cluster;
import dev.outcry.tests.cluster.Endpoints;
import dev.outcry.tests.cluster.Run;
import dev.outcry.tests.cluster.Server;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.RetriableException;
import org.awaitility.core.ConditionFactory;

/** An exchange whose roles are separate processes, and what Kafka says of them. */
final class Exchange implements AutoCloseable {
  private final Cluster cluster;
  private final Map<Role, List<Server>> servers = new EnumMap<>(Role.class);
  private final String kafka;
  private final KafkaJournal journal;
  private final LogScanner scanner;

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
    cluster.awaitReady();
    journal = KafkaJournal.openExisting(JournalSettings.of(kafka));
    scanner = journal.scanner();
    awaitWhole();
  }

  private void start(Role role, int copies, Supplier<Server> starter) {
    servers.put(role, Stream.generate(starter).limit(copies).toList());
  }

  List<Role> roles() {
    return List.copyOf(servers.keySet());
  }

  List<Server> all(Role role) {
    return servers.get(role);
  }

  List<Server> all() {
    return servers.values().stream().flatMap(List::stream).toList();
  }

  /** Returns the next server of the same role. */
  Server peerOf(Role role, Server server) {
    return all(role).get((all(role).indexOf(server) + 1) % all(role).size());
  }

  String kafka() {
    return kafka;
  }

  KafkaJournal journal() {
    return journal;
  }

  /** A new client of every gateway, for the caller to close. */
  OutcryClient connect() {
    return connect(all(Role.GATEWAY));
  }

  OutcryClient connect(List<Server> gateways) {
    List<String> addresses = gateways.stream().map(Exchange::addressOf).toList();
    return OutcryClient.builder().gateways(addresses).timeout(Endpoints.PATIENCE).connect();
  }

  static String addressOf(Server gateway) {
    return gateway.host().clientAddress() + ":" + gateway.host().port();
  }

  Server gatewayAt(String address) {
    return listeningAt(Role.GATEWAY, address).orElseThrow();
  }

  private Optional<Server> listeningAt(Role role, String address) {
    return all(role).stream().filter(node -> address.endsWith(":" + node.host().port())).findAny();
  }

  /**
   * Returns the broker that leads a partition of the command log, the sequencer that has the latest
   * claim in it, or the node that its group has made the owner.
   */
  Server inChargeOf(Role role, int partition) {
    return patiently("the " + role + " of partition " + partition)
        .until(() -> findInChargeOf(role, partition), Optional::isPresent)
        .orElseThrow();
  }

  private Optional<Server> findInChargeOf(Role role, int partition) {
    return switch (role) {
      case BROKER ->
          Optional.ofNullable(
                  partitions(List.of(Topic.COMMANDS.kafkaName())).get(partition).leader())
              .flatMap(leader -> listeningAt(role, ":" + leader.port()));
      case SEQUENCER -> {
        var log = new LogFollower(StoredPositions.checkpoint(scanner, partition));
        readToEnd(log, partition);
        yield listeningAt(role, log.epoch().getAddress());
      }
      default ->
          members(role).entrySet().stream()
              .filter(member -> member.getValue().contains(Topic.COMMANDS.partition(partition)))
              .map(Map.Entry::getKey)
              .findAny();
    };
  }

  /** Returns how many claims it passed. */
  private int readToEnd(LogFollower log, int partition) {
    TopicPartition commands = Topic.COMMANDS.partition(partition);
    int[] claims = {0};
    scanner.scan(
        commands,
        log.nextOffset(),
        scanner.end(commands),
        record -> {
          claims[0] += log.read(record.offset(), record.key()) == LogFollower.Step.CLAIM ? 1 : 0;
          return true;
        });
    return claims[0];
  }

  /** Returns how many claims there are in the whole log. */
  int countClaims() {
    return IntStream.range(0, DEFAULT_PARTITIONS)
        .map(partition -> readToEnd(new LogFollower(LogPosition.getDefaultInstance()), partition))
        .sum();
  }

  /** Returns how many records have ever been written to a topic. */
  long countRecords(Topic topic) {
    return scanner.ends(topic, DEFAULT_PARTITIONS).stream().mapToLong(end -> end).sum();
  }

  void awaitWhole() {
    roles().forEach(this::awaitWhole);
  }

  /** Waits until each server of a role is ready and at work. One that has ended is a failure. */
  void awaitWhole(Role role) {
    all(role).forEach(Server::awaitReady);
    patiently("every " + role + " at work")
        .failFast(() -> all(role).forEach(Server::assertAlive))
        .until(() -> all(role).stream().allMatch(Server::isReady) && isWhole(role));
  }

  private boolean isWhole(Role role) {
    int count = all(role).size();
    return switch (role) {
      case BROKER -> {
        var topics = journal.admin().listTopics(new ListTopicsOptions().listInternal(true));
        yield partitions(KafkaJournal.await(topics.names())).stream()
            .allMatch(partition -> partition.isr().size() >= count);
      }
      case SEQUENCER -> members(role).size() == count;
      case MATCHER, RECORDER ->
          members(role).values().stream()
                  .filter(owned -> owned.size() == DEFAULT_PARTITIONS / count)
                  .count()
              == count;
      case GATEWAY -> true;
    };
  }

  /** Also waits for each sequencer's share, which is kept for a while from one that had trouble. */
  void awaitEven() {
    awaitWhole();
    int share = DEFAULT_PARTITIONS / all(Role.SEQUENCER).size();
    patiently("each sequencer's share")
        .pollInterval(Duration.ofMillis(500))
        .until(() -> members(Role.SEQUENCER).values().stream().allMatch(o -> o.size() == share));
  }

  private List<TopicPartitionInfo> partitions(Collection<String> topics) {
    return KafkaJournal.await(journal.admin().describeTopics(topics).allTopicNames())
        .values()
        .stream()
        .flatMap(topic -> topic.partitions().stream())
        .toList();
  }

  /** Returns what each running node in a role's group owns. */
  private Map<Server, Collection<TopicPartition>> members(Role role) {
    String group = KafkaJournal.groupOf(role.toString());
    var groups = KafkaJournal.await(journal.admin().describeConsumerGroups(List.of(group)).all());
    Map<Server, Collection<TopicPartition>> owned = new HashMap<>();
    for (MemberDescription member : Objects.requireNonNull(groups.get(group)).members()) {
      all(role).stream()
          .filter(node -> member.clientId().startsWith("outcry-" + role + "-" + node.pid() + "-"))
          .forEach(node -> owned.put(node, member.assignment().topicPartitions()));
    }
    return owned;
  }

  /** Fails unless {@code outcry audit} finds no difference, and returns what it printed. */
  String audit() {
    Run audit = Run.outcry("audit", "--kafka", kafka);
    assertThat(audit.status()).as("the audit:%n%s%s", audit.out(), audit.err()).isZero();
    return audit.out();
  }

  static ConditionFactory patiently(String what) {
    return await(what)
        .atMost(Endpoints.PATIENCE)
        .pollDelay(Duration.ZERO)
        .ignoreExceptionsInstanceOf(RetriableException.class);
  }

  @Override
  public void close() {
    scanner.close();
    journal.close();
    cluster.close();
  }
}
