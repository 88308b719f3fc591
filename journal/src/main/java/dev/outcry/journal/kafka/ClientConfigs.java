package dev.outcry.journal.kafka;

import dev.outcry.journal.GroupTiming;
import dev.outcry.journal.Journal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * The settings of every Kafka client, in three layers: our defaults, then the operator's, then
 * those that our guarantees depend on. Where Kafka requires two settings to agree, ours is adjusted
 * to fit the operator's, so a settings file that suits another Kafka program suits Outcry too.
 */
final class ClientConfigs {
  private static final String REQUEST_TIMEOUT = "request.timeout.ms";
  private static final int LEAST_REQUEST_TIMEOUT_MS = Journal.LONGEST_FETCH_WAIT_MS + 1000;
  private static final int TIMEOUT_MS = (int) Journal.TIMEOUT.toMillis();
  private static final AtomicInteger CLIENTS = new AtomicInteger();

  /**
   * Each of these belongs to one client's group or transactions, or would make writes fail. The
   * settings of share groups are left out too, since an ordinary consumer refuses them.
   */
  private static final Set<String> NEVER_SHARED =
      Set.of(
          "bootstrap.controllers",
          "group.id",
          "group.instance.id",
          "group.remote.assignor",
          "heartbeat.interval.ms",
          "max.poll.interval.ms",
          "max.request.size",
          "partition.assignment.strategy",
          "retries",
          "session.timeout.ms",
          "transaction.timeout.ms",
          "transaction.two.phase.commit.enable",
          "transactional.id");

  private final JournalSettings settings;
  private final int requestTimeoutMs;

  /** Throws {@link ConfigException}, naming the setting, if Kafka would refuse one. */
  ClientConfigs(JournalSettings settings) {
    this.settings = settings;
    String given = settings.clientProperties().getOrDefault(REQUEST_TIMEOUT, "0");
    // A shorter one would end every fetch that waits for records.
    requestTimeoutMs =
        Math.max(
            LEAST_REQUEST_TIMEOUT_MS,
            (Integer) ConfigDef.parseType(REQUEST_TIMEOUT, given, ConfigDef.Type.INT));
    if (!settings.clientProperties().isEmpty()) {
      // Otherwise a bad value would show only when some thread first needs such a client.
      new ProducerConfig(producer("check", Map.of()));
      new ConsumerConfig(consumer("check", Map.of()));
    }
  }

  /**
   * Returns the names of the operator's settings that some clients do not get as they were given.
   */
  List<String> overridden() {
    List<Map<String, Object>> configs =
        List.of(producer("check", Map.of()), consumer("check", Map.of()));
    return settings.clientProperties().entrySet().stream()
        .filter(
            given ->
                configs.stream()
                    .anyMatch(c -> !given.getValue().equals(String.valueOf(c.get(given.getKey())))))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  /** Returns how long a call may take. Kafka refuses less than one request's timeout. */
  int callTimeoutMs() {
    return Math.max(TIMEOUT_MS, requestTimeoutMs);
  }

  Map<String, Object> admin() {
    Map<String, Object> config = common("admin");
    config.put("default.api.timeout.ms", callTimeoutMs());
    return config;
  }

  Map<String, Object> consumer(String name, Map<String, Object> overrides) {
    Map<String, Object> config = common(name);
    config.put("key.deserializer", ByteArrayDeserializer.class);
    config.put("value.deserializer", ByteArrayDeserializer.class);
    config.put("group.protocol", "classic");
    config.put("enable.auto.commit", false);
    config.put("auto.offset.reset", "none");
    config.put("allow.auto.create.topics", false);
    config.put("isolation.level", "read_uncommitted");
    config.put("fetch.max.bytes", 4 << 20);
    config.put("receive.buffer.bytes", -1);
    config.put("default.api.timeout.ms", callTimeoutMs());
    config.putAll(overrides);
    return config;
  }

  Map<String, Object> producer(String name, Map<String, Object> overrides) {
    Map<String, Object> config = common(name);
    config.put("key.serializer", ByteArraySerializer.class);
    config.put("value.serializer", ByteArraySerializer.class);
    config.put("acks", "all");
    config.put("enable.idempotence", true);
    config.put("linger.ms", 0);
    // A broker serves a connection one request at a time, so more would only make batches smaller.
    config.put("max.in.flight.requests.per.connection", 1);
    config.put("batch.size", 256 << 10);
    config.put("buffer.memory", 16L << 20);
    config.put("send.buffer.bytes", -1);
    config.put("max.block.ms", TIMEOUT_MS);
    config.putAll(overrides);
    // Kafka refuses a delivery timeout that one lingering request could outlast.
    long leastMs = Long.parseLong(String.valueOf(config.get("linger.ms"))) + requestTimeoutMs;
    config.put(
        "delivery.timeout.ms", (int) Math.min(Integer.MAX_VALUE, Math.max(TIMEOUT_MS, leastMs)));
    return config;
  }

  private Map<String, Object> common(String name) {
    Map<String, Object> config = new HashMap<>();
    config.put("retry.backoff.ms", 20);
    config.put("retry.backoff.max.ms", 250);
    config.put("reconnect.backoff.max.ms", 500);
    config.put("socket.connection.setup.timeout.ms", 3000);
    // Kafka would double it after each try, and so notice the end of a long cut late.
    config.put("socket.connection.setup.timeout.max.ms", 3000);
    if (!settings.timing().equals(GroupTiming.ALONE)) {
      // A leader that is cut from its controller keeps answering after it has been replaced.
      config.put("metadata.max.age.ms", 3000);
    }
    config.put("enable.metrics.push", false);
    config.put("metric.reporters", "");
    config.putAll(settings.clientProperties());
    config.keySet().removeIf(key -> NEVER_SHARED.contains(key) || key.startsWith("share."));
    config.put(REQUEST_TIMEOUT, requestTimeoutMs);
    config.put("bootstrap.servers", settings.bootstrap());
    config.put(
        "client.id",
        "outcry-" + name + "-" + ProcessHandle.current().pid() + "-" + CLIENTS.incrementAndGet());
    return config;
  }
}
