package dev.outcry.journal.kafka;

import dev.outcry.journal.ConsumerGroup;
import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.Topic;
import dev.outcry.journal.TransactionalWriter;
import dev.outcry.runtime.Platform;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Kafka cluster that has the exchange's topics. It makes every Kafka client. Thread-safe. */
public final class KafkaJournal implements Journal, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaJournal.class);

  private final JournalSettings settings;
  private final ClientConfigs configs;
  private final ClockSteps steps;
  private final ClockSteps.Client<Admin> admin;
  private final TopicSetup setup;
  private final int partitions;
  private final List<String> hazards;

  private KafkaJournal(
      JournalSettings settings,
      ClientConfigs configs,
      ClockSteps steps,
      ClockSteps.Client<Admin> admin,
      boolean create) {
    this.steps = steps;
    this.configs = configs;
    this.settings = settings;
    this.admin = admin;
    setup = new TopicSetup(admin::renewed, settings);
    partitions = onceKnown(create ? setup::create : setup::find);
    hazards = onceKnown(setup::hazards);
    hazards.forEach(hazard -> LOG.warn("Unsafe topic: {}", hazard));
    steps.start();
  }

  /**
   * Connects, and creates the topics that are missing.
   *
   * @throws JournalException if Kafka cannot be reached or used
   */
  public static KafkaJournal open(JournalSettings settings) {
    return connect(settings, true);
  }

  /** Connects to an exchange's topics, and creates and changes none. */
  public static KafkaJournal openExisting(JournalSettings settings) {
    return connect(settings, false);
  }

  private static KafkaJournal connect(JournalSettings settings, boolean create) {
    ClientConfigs configs;
    ClockSteps steps = new ClockSteps();
    ClockSteps.Client<Admin> admin;
    try {
      configs = new ClientConfigs(settings);
      admin = steps.open(() -> Admin.create(configs.admin()), a -> {}, a -> a.close(Duration.ZERO));
    } catch (KafkaException e) {
      throw explain(settings, e);
    }
    List<String> overridden = configs.overridden();
    if (!overridden.isEmpty()) {
      LOG.warn(
          "Outcry uses its own values for these Kafka settings: {}", String.join(", ", overridden));
    }
    try {
      return new KafkaJournal(settings, configs, steps, admin, create);
    } catch (KafkaException | JournalException e) {
      admin.release().close(Duration.ZERO);
      throw e instanceof TimeoutException
          ? new JournalException(
              "cannot reach %s: no answer in %s s"
                  .formatted(settings, configs.callTimeoutMs() / 1000),
              e)
          : explain(settings, e);
    }
  }

  private static JournalException explain(JournalSettings settings, RuntimeException failure) {
    if (failure instanceof JournalException clear) {
      return clear;
    }
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return new JournalException(
        "cannot use %s: %s".formatted(settings, root.getMessage()), failure);
  }

  /** Retries while a new topic has yet to reach every broker. */
  private static <T> T onceKnown(Supplier<T> call) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (true) {
      try {
        return call.get();
      } catch (UnknownTopicOrPartitionException e) {
        if (System.nanoTime() > deadline) {
          throw e;
        }
        Platform.LOCAL.sleep(Duration.ofMillis(50));
      }
    }
  }

  public JournalSettings settings() {
    return settings;
  }

  @Override
  public int partitions() {
    return partitions;
  }

  /** Returns the topic settings, found on opening, that could lose acknowledged data. */
  public List<String> hazards() {
    return hazards;
  }

  public Admin admin() {
    return admin.renewed();
  }

  @Override
  public GroupTiming timing() {
    return settings.timing();
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failed probe is a silent one.
  public void probe(
      List<TopicPartition> asked, Duration timeout, ObjLongConsumer<TopicPartition> end) {
    var offsets =
        admin()
            .listOffsets(
                asked.stream().collect(Collectors.toMap(p -> p, p -> OffsetSpec.latest())),
                new ListOffsetsOptions().timeoutMs((int) timeout.toMillis()));
    for (TopicPartition partition : asked) {
      offsets
          .partitionResult(partition)
          .whenComplete(
              (found, failure) -> {
                if (found != null) {
                  end.accept(partition, found.offset());
                }
              });
    }
  }

  @Override
  public LogScanner scanner() {
    return new KafkaScanner(this, "read_uncommitted");
  }

  @Override
  public LogScanner committedScanner() {
    return new KafkaScanner(this, "read_committed");
  }

  @Override
  public LogTail tail(Topic topic, String name, Map<String, Object> tuning) {
    return new KafkaTail(topic, consumer(name, () -> tuning));
  }

  ClockSteps.Client<KafkaConsumer<byte[], byte[]>> consumer(
      String name, Supplier<Map<String, Object>> overrides) {
    return steps.open(
        () -> new KafkaConsumer<>(configs.consumer(name, overrides.get())),
        KafkaConsumer::wakeup,
        consumer -> consumer.close(CloseOptions.timeout(Duration.ofMillis(200))));
  }

  @Override
  public LogWriter writer(String name, Map<String, Object> tuning) {
    return new KafkaWriter(producer(configs.producer(name, tuning)));
  }

  private ClockSteps.Client<Producer<byte[], byte[]>> producer(Map<String, Object> config) {
    return steps.open(() -> new KafkaProducer<>(config), p -> {}, p -> p.close(Duration.ZERO));
  }

  @Override
  public TransactionalWriter transactionalWriter(
      String id, String name, Map<String, Object> tuning) {
    Map<String, Object> config = configs.producer(name, tuning);
    config.put("transactional.id", id);
    config.put("transaction.timeout.ms", 20_000);
    ClockSteps.Client<Producer<byte[], byte[]>> producer = producer(config);
    try {
      producer.current().initTransactions();
    } catch (RuntimeException e) {
      producer.release().close(Duration.ZERO);
      throw e;
    }
    return new KafkaWriter(producer);
  }

  @Override
  public void deleteBefore(TopicPartition partition, long offset) {
    await(admin().deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(offset))).all());
  }

  @Override
  public void limitSegments(long bytes, Duration age) {
    setup.limitSegments(bytes, age);
  }

  /** Returns whether this is a topic that an older release did not make, and none has since. */
  boolean lacks(String topic) {
    return setup.lacks(topic);
  }

  @Override
  public ConsumerGroup joinGroup(String role, ConsumerGroup.Member member) {
    return new KafkaGroup(this, role, member);
  }

  /** Returns the name of a role's consumer group. */
  public static String groupOf(String role) {
    return "outcry." + role + "s";
  }

  /** Empties a role's group, so that nobody waits for the sessions of nodes known to be dead. */
  public void evictAll(String role) {
    var everyone = new RemoveMembersFromConsumerGroupOptions();
    try {
      await(admin().removeMembersFromConsumerGroup(groupOf(role), everyone).all());
    } catch (KafkaException e) {
      // The group is new or empty, or else the sessions end by themselves.
      LOG.debug("No {} was evicted: {}", role, e.toString());
    }
  }

  /** Waits for a Kafka call, and throws its failure as the client's own unchecked exception. */
  public static <T> T await(Future<T> call) {
    try {
      return call.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
    }
  }

  @Override
  public String toString() {
    return settings.toString();
  }

  @Override
  public void close() {
    steps.close();
    admin.release().close(Duration.ZERO);
  }
}
