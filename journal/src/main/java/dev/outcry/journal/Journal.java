package dev.outcry.journal;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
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
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Kafka cluster that has the exchange's topics. It makes every Kafka client. Thread-safe. */
public final class Journal implements AutoCloseable {
  /** How long one Kafka operation may take before it counts as failed. */
  static final Duration PATIENCE = Duration.ofSeconds(15);

  /** The longest that a fetch may wait for records, since a request times out soon after. */
  public static final int LONGEST_FETCH_WAIT_MS = 4000;

  private static final Logger LOG = LoggerFactory.getLogger(Journal.class);
  private static final AtomicInteger CLIENTS = new AtomicInteger();

  private final JournalSettings settings;
  private final Admin admin;
  private final int partitions;
  private final List<String> hazards;

  private Journal(JournalSettings settings, Admin admin, boolean create) {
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
  public static Journal open(JournalSettings settings) {
    return connect(settings, true);
  }

  /** Connects to an exchange's topics, and creates and changes none. */
  public static Journal openExisting(JournalSettings settings) {
    return connect(settings, false);
  }

  private static Journal connect(JournalSettings settings, boolean create) {
    Admin admin = null;
    try {
      Map<String, Object> config = config(settings, "admin");
      config.put("default.api.timeout.ms", (int) PATIENCE.toMillis());
      admin = Admin.create(config);
      return new Journal(settings, admin, create);
    } catch (KafkaException | JournalException e) {
      if (admin != null) {
        admin.close(Duration.ZERO);
      }
      throw explain(settings, e);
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
        failure instanceof TimeoutException
            ? "cannot reach %s: no answer in %s s".formatted(settings, PATIENCE.toSeconds())
            : "cannot use %s: %s".formatted(settings, root.getMessage()),
        failure);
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
    Map<String, Object> config = config(settings, name);
    config.put("group.protocol", "classic");
    config.put("enable.auto.commit", false);
    config.put("auto.offset.reset", "none");
    config.put("allow.auto.create.topics", false);
    config.put("isolation.level", "read_uncommitted");
    config.put("fetch.max.bytes", 4 << 20);
    config.put("receive.buffer.bytes", -1);
    config.put("default.api.timeout.ms", (int) PATIENCE.toMillis());
    config.putAll(overrides);
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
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
    Map<String, Object> config = config(settings, name);
    config.put("acks", "all");
    config.put("enable.idempotence", true);
    config.put("linger.ms", 0);
    // A broker serves a connection one request at a time, so more would only make batches smaller.
    config.put("max.in.flight.requests.per.connection", 1);
    config.put("batch.size", 256 << 10);
    config.put("buffer.memory", 16L << 20);
    config.put("send.buffer.bytes", -1);
    config.put("delivery.timeout.ms", (int) PATIENCE.toMillis());
    config.put("max.block.ms", PATIENCE.toMillis());
    config.putAll(overrides);
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private static Map<String, Object> config(JournalSettings settings, String name) {
    Map<String, Object> config = new HashMap<>();
    config.put("request.timeout.ms", LONGEST_FETCH_WAIT_MS + 1000);
    config.put("retry.backoff.ms", 20);
    config.put("retry.backoff.max.ms", 250);
    config.put("reconnect.backoff.max.ms", 500);
    config.put("socket.connection.setup.timeout.ms", 3000);
    config.put("enable.metrics.push", false);
    config.put("metric.reporters", "");
    config.putAll(settings.clientProperties());
    config.put("bootstrap.servers", settings.bootstrap());
    config.put(
        "client.id",
        "outcry-" + name + "-" + ProcessHandle.current().pid() + "-" + CLIENTS.incrementAndGet());
    return config;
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
