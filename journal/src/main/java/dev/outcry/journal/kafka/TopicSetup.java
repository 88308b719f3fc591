package dev.outcry.journal.kafka;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics with safe settings, and finds unsafe settings on those that exist. */
final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

  /**
   * Brokers stamp the records. They would refuse a writer's own timestamp if it were an hour ahead
   * of their clock, so one wrong clock on either side would stop the writing. It also lets a
   * sequencer read a broker's clock.
   */
  private static final Map.Entry<String, String> BROKER_TIME =
      Map.entry("message.timestamp.type", "LogAppendTime");

  private static final Map<String, String> OWN_TOPICS =
      Map.of(
          "__consumer_offsets", "offsets.topic.replication.factor",
          "__transaction_state", "transaction.state.log.replication.factor");

  /** Just under Kafka's default. Records are sized to half of it. */
  private static final int MESSAGE_BYTES = 1_000_000;

  private static final long SMALL_SEGMENT_BYTES = 4 << 20;
  private static final long LARGE_SEGMENT_BYTES = 256 << 20;

  /** The exchange's topics, less any that data from an older release is without. */
  private final Set<Topic> topics = EnumSet.allOf(Topic.class);

  private final Supplier<Admin> admin;
  private final JournalSettings settings;
  private final int replicas;

  TopicSetup(Supplier<Admin> admin, JournalSettings settings) {
    this.admin = admin;
    this.settings = settings;
    replicas = Math.min(3, KafkaJournal.await(admin.get().describeCluster().nodes()).size());
  }

  /** Creates what is missing, and returns the number of partitions. */
  int create() {
    Set<String> existing = KafkaJournal.await(admin.get().listTopics().names());
    // The log goes first and alone, so that nodes with different settings agree on the count.
    create(List.of(Topic.COMMANDS), existing, settings.partitions());
    int partitions = describe(Topic.COMMANDS).partitions().size();
    create(
        Arrays.stream(Topic.values()).filter(t -> t != Topic.COMMANDS).toList(),
        existing,
        partitions);
    if (settings.fsync()) {
      set(topics, Map.of("flush.messages", 1L));
    }
    useBrokerTime(topics.stream().filter(topic -> existing.contains(topic.kafkaName())).toList());
    return partitions();
  }

  /** Brings the topics of an older release into line, if this client may change them. */
  private void useBrokerTime(List<Topic> old) {
    try {
      var resources = old.stream().map(TopicSetup::resource).toList();
      var configs = KafkaJournal.await(admin.get().describeConfigs(resources).all());
      List<Topic> behind =
          old.stream()
              .filter(
                  topic -> {
                    Config config = Objects.requireNonNull(configs.get(resource(topic)));
                    return !valueOf(config, BROKER_TIME.getKey()).equals(BROKER_TIME.getValue());
                  })
              .toList();
      if (!behind.isEmpty()) {
        set(behind, Map.ofEntries(BROKER_TIME));
      }
    } catch (RetriableException e) {
      throw e;
    } catch (ApiException e) {
      LOG.warn("Kafka refuses {} for the topics: {}", BROKER_TIME, e.getMessage());
    }
  }

  /** Returns the number of partitions of topics that must already exist. */
  int find() {
    Set<String> existing = KafkaJournal.await(admin.get().listTopics().names());
    for (Topic topic : Topic.values()) {
      if (topic != Topic.RECORDED && !existing.contains(topic.kafkaName())) {
        throw new JournalException(
            "%s holds no exchange: it has no topic %s".formatted(settings, topic));
      }
    }
    if (!exists(Topic.RECORDED)) {
      topics.remove(Topic.RECORDED);
    }
    return partitions();
  }

  /** Asks again each time, since a recorder can start while a long audit runs. */
  boolean lacks(String name) {
    return name.equals(Topic.RECORDED.kafkaName())
        && !topics.contains(Topic.RECORDED)
        && !exists(Topic.RECORDED);
  }

  /** The list of topics would not do: it leaves out those that this client may not read. */
  private boolean exists(Topic topic) {
    try {
      describe(topic);
      return true;
    } catch (UnknownTopicOrPartitionException e) {
      return false;
    }
  }

  private int partitions() {
    int partitions = describe(Topic.COMMANDS).partitions().size();
    for (Topic topic : topics) {
      int found = describe(topic).partitions().size();
      if (topic.isSharded() && found != partitions) {
        throw new JournalException(
            "%s has %s partitions and %s has %s: they must be equal"
                .formatted(topic, found, Topic.COMMANDS, partitions));
      }
    }
    return partitions;
  }

  private void create(List<Topic> wanted, Set<String> existing, int partitions) {
    List<NewTopic> missing = new ArrayList<>();
    for (Topic topic : wanted) {
      if (!existing.contains(topic.kafkaName())) {
        int count = topic.isSharded() ? partitions : 1;
        missing.add(
            new NewTopic(topic.kafkaName(), count, (short) replicas).configs(configs(topic)));
      }
    }
    for (KafkaFuture<Void> created : admin.get().createTopics(missing).values().values()) {
      try {
        KafkaJournal.await(created);
      } catch (TopicExistsException e) {
        // Another node was starting too, and made it with the same settings.
      }
    }
  }

  private Map<String, String> configs(Topic topic) {
    Map<String, String> configs = new HashMap<>();
    configs.put("min.insync.replicas", replicas == 3 ? "2" : "1");
    configs.put("unclean.leader.election.enable", "false");
    configs.put("cleanup.policy", topic.isCompacted() ? "compact" : "delete");
    configs.put(BROKER_TIME.getKey(), BROKER_TIME.getValue());
    configs.put("retention.ms", "-1");
    configs.put("retention.bytes", "-1");
    // Kafka compacts and prunes whole segments only.
    configs.put(
        "segment.bytes",
        String.valueOf(topic.isCompacted() ? SMALL_SEGMENT_BYTES : LARGE_SEGMENT_BYTES));
    if (topic == Topic.COMMANDS || topic == Topic.EVENTS) {
      // A fetch finds its place by reading batch after batch from the last index entry.
      configs.put("index.interval.bytes", "256");
    }
    if (topic.isEphemeral()) {
      configs.put("retention.ms", "600000");
      configs.put("segment.ms", "600000");
    }
    return configs;
  }

  /** Segments stay from 4 to 256 MiB, and from a minute to Kafka's default of a week. */
  void limitSegments(long bytes, Duration age) {
    set(
        Topic.PRUNED,
        Map.of(
            "segment.bytes", Math.max(SMALL_SEGMENT_BYTES, Math.min(LARGE_SEGMENT_BYTES, bytes)),
            "segment.ms",
                Math.max(60_000, Math.min(Duration.ofDays(7).toMillis(), age.toMillis()))));
  }

  private void set(Collection<Topic> which, Map<String, ?> values) {
    List<AlterConfigOp> operations = new ArrayList<>();
    values.forEach(
        (name, value) ->
            operations.add(
                new AlterConfigOp(
                    new ConfigEntry(name, value.toString()), AlterConfigOp.OpType.SET)));
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    which.forEach(topic -> changes.put(resource(topic), operations));
    KafkaJournal.await(admin.get().incrementalAlterConfigs(changes).all());
  }

  /** Returns one line for each setting that could lose acknowledged data. */
  List<String> hazards() {
    var configs =
        admin.get().describeConfigs(topics.stream().map(TopicSetup::resource).toList()).values();
    List<String> hazards = new ArrayList<>();
    for (Topic topic : topics) {
      int copies = describe(topic).partitions().get(0).replicas().size();
      if (copies < replicas) {
        hazards.add("%s has %s replicas where it could have %s".formatted(topic, copies, replicas));
      }
      Config config = KafkaJournal.await(Objects.requireNonNull(configs.get(resource(topic))));
      unsafeSettings(topic, copies, config).forEach(s -> hazards.add(topic + " has " + s));
    }
    hazards.addAll(brokerHazards());
    return hazards;
  }

  /** Groups and transactions live in Kafka's own topics, which take the brokers' settings. */
  private List<String> brokerHazards() {
    var brokers = KafkaJournal.await(admin.get().describeCluster().nodes());
    var broker =
        new ConfigResource(ConfigResource.Type.BROKER, brokers.iterator().next().idString());
    Config config;
    try {
      config =
          Objects.requireNonNull(
              KafkaJournal.await(admin.get().describeConfigs(List.of(broker)).all()).get(broker));
    } catch (ApiException e) {
      // Hosted clusters often keep these to themselves.
      return List.of();
    }
    List<String> hazards = new ArrayList<>();
    Set<String> existing =
        KafkaJournal.await(
            admin.get().listTopics(new ListTopicsOptions().listInternal(true)).names());
    OWN_TOPICS.forEach(
        (topic, setting) -> {
          String copies = valueOf(config, setting);
          if (!existing.contains(topic) && Long.parseLong(copies) > brokers.size()) {
            hazards.add(
                "%s cannot be created: the brokers have %s=%s, and %s are up"
                    .formatted(topic, setting, copies, brokers.size()));
          }
        });
    if (settings.fsync() && !valueOf(config, "log.flush.interval.messages").equals("1")) {
      hazards.add(
          "__transaction_state is not forced to disk: give the brokers --fsync,"
              + " or log.flush.interval.messages=1");
    }
    return hazards;
  }

  /** A setting that the broker does not show counts as 1, which is safe for all of these. */
  private static String valueOf(Config config, String name) {
    ConfigEntry entry = config.get(name);
    return entry == null || entry.value() == null ? "1" : entry.value();
  }

  private static List<String> unsafeSettings(Topic topic, int copies, Config config) {
    if (topic.isEphemeral()) {
      return List.of();
    }
    Map<String, String> safe = new TreeMap<>();
    safe.put("unclean.leader.election.enable", "false");
    if (!topic.isPublic()) {
      safe.put("cleanup.policy", topic.isCompacted() ? "compact" : "delete");
    }
    if (!topic.isPublic() && !topic.isCompacted()) {
      safe.put("retention.ms", "-1");
      safe.put("retention.bytes", "-1");
    }
    List<String> unsafe = new ArrayList<>();
    safe.forEach(
        (name, value) -> {
          String found = config.get(name).value();
          if (!value.equals(found)) {
            unsafe.add(name + "=" + found + ", and needs " + value);
          }
        });
    if (copies >= 3 && config.get("min.insync.replicas").value().equals("1")) {
      unsafe.add("min.insync.replicas=1, and needs 2");
    }
    if (topic.isPublic() && config.get("cleanup.policy").value().contains("compact")) {
      unsafe.add("cleanup.policy=compact, and needs delete");
    }
    String largest = config.get("max.message.bytes").value();
    if (Long.parseLong(largest) < MESSAGE_BYTES) {
      unsafe.add("max.message.bytes=" + largest + ", and needs " + MESSAGE_BYTES);
    }
    return unsafe;
  }

  private TopicDescription describe(Topic topic) {
    var described = admin.get().describeTopics(List.of(topic.kafkaName())).allTopicNames();
    return KafkaJournal.await(described).values().iterator().next();
  }

  private static ConfigResource resource(Topic topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic.kafkaName());
  }
}
