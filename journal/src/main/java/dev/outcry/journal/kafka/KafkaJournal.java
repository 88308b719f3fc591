package dev.outcry.journal.kafka;

import dev.outcry.journal.JournalException;
import dev.outcry.journal.Worker;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Kafka cluster that has the exchange's topics. It makes every Kafka client. Thread-safe. */
public final class KafkaJournal implements AutoCloseable {
  /** How long one Kafka operation may take before it counts as failed. */
  public static final Duration PATIENCE = Duration.ofSeconds(15);

  /** The longest that a fetch may wait for records, since a request times out soon after. */
  public static final int LONGEST_FETCH_WAIT_MS = 4000;

  private static final Logger LOG = LoggerFactory.getLogger(KafkaJournal.class);

  private final JournalSettings settings;
  private final ClientConfigs configs;
  private final Admin admin;
  private final int partitions;
  private final List<String> hazards;

  private KafkaJournal(
      JournalSettings settings, ClientConfigs configs, Admin admin, boolean create) {
    this.configs = configs;
    this.settings = settings;
    this.admin = admin;
    TopicSetup setup = new TopicSetup(admin, settings);
    partitions = onceKnown(create ? setup::create : setup::find);
    hazards = onceKnown(setup::hazards);
    hazards.forEach(hazard -> LOG.warn("Unsafe topic: {}", hazard));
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
    Admin admin;
    try {
      configs = new ClientConfigs(settings);
      admin = Admin.create(configs.admin());
    } catch (KafkaException e) {
      throw explain(settings, e);
    }
    List<String> overridden = configs.overridden();
    if (!overridden.isEmpty()) {
      LOG.warn(
          "Outcry uses its own values for these Kafka settings: {}", String.join(", ", overridden));
    }
    try {
      return new KafkaJournal(settings, configs, admin, create);
    } catch (KafkaException | JournalException e) {
      admin.close(Duration.ZERO);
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
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        return call.get();
      } catch (UnknownTopicOrPartitionException e) {
        if (System.nanoTime() > deadline) {
          throw e;
        }
        Worker.pause(Duration.ofMillis(50));
      }
    }
  }

  public JournalSettings settings() {
    return settings;
  }

  public int partitions() {
    return partitions;
  }

  /** Returns the topic settings, found on opening, that could lose acknowledged data. */
  public List<String> hazards() {
    return hazards;
  }

  public Admin admin() {
    return admin;
  }

  /** Makes a consumer that commits nothing, and fails rather than skip missing records. */
  public Consumer<byte[], byte[]> consumer(String name, Map<String, Object> overrides) {
    return new KafkaConsumer<>(configs.consumer(name, overrides));
  }

  /**
   * Makes a consumer that orders wait for.
   *
   * <p>A poll that empties a fetch sends the next before it returns, which holds its records up.
   * One that stops at its limit does not. A limit of one costs a poll for each record, and a poll
   * costs more with each partition, so it pays only when there is one.
   */
  public Consumer<byte[], byte[]> promptConsumer(String name, int fetchWaitMs) {
    int limit = partitions == 1 ? 1 : 2000;
    return consumer(name, Map.of("max.poll.records", limit, "fetch.max.wait.ms", fetchWaitMs));
  }

  /** Makes an idempotent producer that sends at once and waits for every in-sync replica. */
  public Producer<byte[], byte[]> producer(String name, Map<String, Object> overrides) {
    return new KafkaProducer<>(configs.producer(name, overrides));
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
  public void close() {
    admin.close(Duration.ZERO);
  }
}
