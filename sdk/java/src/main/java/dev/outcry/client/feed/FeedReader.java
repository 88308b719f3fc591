package dev.outcry.client.feed;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import dev.outcry.client.OutcryException;
import dev.outcry.v1.BookUpdate;
import dev.outcry.v1.Trade;
import dev.outcry.wire.Topics;
import io.grpc.Status;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads trades or book updates straight from Kafka, as a {@code read_committed} consumer. It joins
 * no group and commits no offsets. Records of one symbol come in order. Not thread-safe.
 *
 * <pre>{@code
 * try (FeedReader<Trade> trades = FeedReader.trades(FeedSettings.of("127.0.0.1:7792"))) {
 *   trades.forEach(System.out::println);
 * }
 * }</pre>
 *
 * @param <T> the topic's message
 */
public final class FeedReader<T> implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int CONNECT_TIMEOUT_MS = 1_000;

  private final String topic;
  private final Parser<T> parser;
  private final FeedSettings settings;
  private final KafkaConsumer<byte[], byte[]> consumer;

  /** With untilEnd, where each partition that is still being read ends. */
  private final Map<TopicPartition, Long> ends = new HashMap<>();

  private long progress = -1;
  private long progressNs;
  private boolean heldBack;

  private FeedReader(String topic, Parser<T> parser, FeedSettings settings) {
    this.topic = topic;
    this.parser = parser;
    this.settings = settings;
    this.consumer = consumer(settings, "read_committed");
  }

  /** Opens the topic of trades, or throws an {@link OutcryException} that says why not. */
  public static FeedReader<Trade> trades(FeedSettings settings) {
    return open(Topics.TRADES, Trade.parser(), settings);
  }

  /** Opens the topic of deltas and snapshots, which {@link dev.outcry.wire.DepthCopy} applies. */
  public static FeedReader<BookUpdate> book(FeedSettings settings) {
    return open(Topics.BOOK, BookUpdate.parser(), settings);
  }

  private static <T> FeedReader<T> open(String topic, Parser<T> parser, FeedSettings settings) {
    if (Arrays.stream(settings.bootstrap().split(",", -1)).allMatch(FeedReader::refuses)) {
      throw failure(settings, new TimeoutException("every broker refused the connection"));
    }
    FeedReader<T> reader = null;
    try {
      reader = new FeedReader<>(topic, parser, settings);
      reader.start();
      return reader;
    } catch (KafkaException | OutcryException e) {
      if (reader != null) {
        reader.close();
      }
      throw e instanceof KafkaException fault ? failure(settings, fault) : e;
    }
  }

  /** Detects at once that a broker is not listening, where Kafka's client would keep retrying. */
  private static boolean refuses(String address) {
    try {
      URI parts = new URI("//" + address.strip());
      return parts.getHost() != null
          && Arrays.stream(InetAddress.getAllByName(parts.getHost()))
              .allMatch(host -> refuses(new InetSocketAddress(host, parts.getPort())));
    } catch (URISyntaxException | IOException | IllegalArgumentException e) {
      // Kafka's client reports a bad address itself.
      return false;
    }
  }

  private static boolean refuses(InetSocketAddress address) {
    try (Socket probe = new Socket()) {
      probe.connect(address, CONNECT_TIMEOUT_MS);
      return false;
    } catch (IOException e) {
      return e instanceof ConnectException;
    }
  }

  private static KafkaConsumer<byte[], byte[]> consumer(FeedSettings settings, String isolation) {
    Map<String, Object> config = new HashMap<>();
    config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 10_000);
    config.put(ConsumerConfig.ENABLE_METRICS_PUSH_CONFIG, false);
    config.putAll(settings.clientProperties());
    config.keySet().removeIf(name -> name.startsWith("group.") || name.startsWith("share."));
    config.put(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, settings.bootstrap());
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation);
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    // If retention deletes unread records, the reader must fail instead of skipping them.
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    config.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) settings.timeout().toMillis());
    return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  private void start() {
    List<TopicPartition> partitions = partitions();
    if (partitions.isEmpty()) {
      throw new OutcryException(
          Status.Code.NOT_FOUND,
          "Kafka at %s has no topic %s; has an exchange run on it?"
              .formatted(settings.bootstrap(), topic),
          null);
    }
    consumer.assign(partitions);
    (settings.fromBeginning()
            ? consumer.beginningOffsets(partitions)
            : consumer.endOffsets(partitions))
        .forEach(consumer::seek);
    if (settings.untilEnd()) {
      // A read_committed consumer's end offset stops at an open transaction, which may yet commit.
      try (KafkaConsumer<byte[], byte[]> unfiltered = consumer(settings, "read_uncommitted")) {
        ends.putAll(unfiltered.endOffsets(partitions));
      }
      checkEnds();
    }
  }

  private List<TopicPartition> partitions() {
    return consumer.partitionsFor(topic).stream()
        .map(partition -> new TopicPartition(topic, partition.partition()))
        .toList();
  }

  /** Passes each record to the action until the end, or for ever if the reader has no end. */
  public void forEach(Consumer<T> action) {
    while (!isAtEnd()) {
      poll().forEach(action);
    }
  }

  /** Returns the next records, or none after a tenth of a second. */
  public List<T> poll() {
    try {
      List<T> messages = new ArrayList<>();
      consumer.poll(POLL).forEach(record -> messages.add(parse(record)));
      if (settings.untilEnd()) {
        checkEnds();
      } else {
        followNewPartitions();
      }
      return messages;
    } catch (KafkaException e) {
      throw failure(settings, e);
    }
  }

  /** Tells whether a reader with an end has reached it. */
  public boolean isAtEnd() {
    return settings.untilEnd() && ends.isEmpty();
  }

  /** Tells whether the reader stopped early, at a transaction that stayed open for the timeout. */
  public boolean wasHeldBack() {
    return heldBack;
  }

  private T parse(ConsumerRecord<byte[], byte[]> record) {
    try {
      if (record.value() == null) {
        throw new InvalidProtocolBufferException("it has no value");
      }
      return parser.parseFrom(record.value());
    } catch (InvalidProtocolBufferException e) {
      throw new OutcryException(
          Status.Code.DATA_LOSS,
          "cannot read %s, partition %d, offset %d: %s"
              .formatted(topic, record.partition(), record.offset(), e.getMessage()),
          e);
    }
  }

  /** Compares positions, since transaction markers and aborted records are never delivered. */
  private void checkEnds() {
    List<TopicPartition> done =
        ends.keySet().stream().filter(partition -> hasReached(ends, partition)).toList();
    consumer.pause(done);
    done.forEach(ends::remove);
    long now = consumer.assignment().stream().mapToLong(consumer::position).sum();
    if (now != progress) {
      progress = now;
      progressNs = System.nanoTime();
    } else if (System.nanoTime() - progressNs > settings.timeout().toNanos()) {
      Map<TopicPartition, Long> stable = consumer.endOffsets(ends.keySet());
      heldBack = ends.keySet().stream().allMatch(partition -> hasReached(stable, partition));
      if (heldBack) {
        ends.clear();
      }
      progressNs = System.nanoTime();
    }
  }

  private boolean hasReached(Map<TopicPartition, Long> offsets, TopicPartition partition) {
    return consumer.position(partition) >= Objects.requireNonNull(offsets.get(partition));
  }

  private void followNewPartitions() {
    try {
      List<TopicPartition> all = partitions();
      List<TopicPartition> added = new ArrayList<>(all);
      added.removeAll(consumer.assignment());
      if (!added.isEmpty()) {
        consumer.assign(all);
        consumer.seekToBeginning(added);
      }
    } catch (TimeoutException expected) {
      // A live reader waits out a broker's restart, and asks again at its next poll.
    }
  }

  private static OutcryException failure(FeedSettings settings, KafkaException e) {
    if (e instanceof TimeoutException) {
      return new OutcryException(
          Status.Code.UNAVAILABLE,
          "cannot reach Kafka at " + settings.bootstrap() + "; is it running?",
          e);
    }
    Throwable cause = e.getCause() != null && e.getCause().getMessage() != null ? e.getCause() : e;
    return new OutcryException(
        cause instanceof ConfigException
            ? Status.Code.INVALID_ARGUMENT
            : Status.Code.FAILED_PRECONDITION,
        "cannot read from Kafka at " + settings.bootstrap() + ": " + cause.getMessage(),
        e);
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
