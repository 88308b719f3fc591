package dev.outcry.sequencer;

import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.log.RecordSink;
import dev.outcry.runtime.Meters;
import dev.outcry.runtime.Platform;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the command log from the sequencer's thread, and never blocks it. The partitions share a
 * producer, so that their records share requests. But each has its own part of the buffer and fails
 * alone, so that one without a leader holds up no other.
 */
final class CommandWriter implements RecordSink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CommandWriter.class);

  /** A partition takes no more records while this much is unacknowledged. */
  private static final int WINDOW_BYTES = 1 << 20;

  /** The window and one more record, in a producer's batches that may be half empty. */
  private static final long BUFFER_BYTES = 4 << 20;

  /** No node has this key, so every reader of the nodes' reports ignores it. */
  private static final byte[] CLOCK_KEY = "clock".getBytes(StandardCharsets.UTF_8);

  private static final String[] TAGS = {"topic", Topic.COMMANDS.kafkaName()};

  /** One partition's writes since its last failure. The producer's thread settles them. */
  private static final class Window {
    final AtomicLong settledBytes = new AtomicLong();
    final AtomicReference<Exception> failure = new AtomicReference<>();
    final AtomicLong sentBytes = new AtomicLong();
    long lastSettledBytes;
    long movedAtNs = -1;
    long answeredAtNs = Long.MIN_VALUE;
  }

  private final Timer writes =
      Meters.histogram("kafka.write", "From a send to Kafka's acknowledgement", TAGS);
  private final Counter bytes =
      Meters.counter("kafka.written.bytes", "Bytes of record values sent to Kafka", TAGS);
  private final Counter failures =
      Meters.counter("kafka.write.failures", "Times that writing had to start afresh", TAGS);

  private final Journal journal;
  private final Platform platform;
  private final Executor thread;
  private final Window[] windows;
  private LogWriter writer;
  private boolean askingTime;

  /** Wakes the {@code thread} when a partition has room again, or has failed. */
  CommandWriter(NodeContext node, Executor thread) {
    journal = node.journal();
    platform = node.platform();
    this.thread = thread;
    windows = new Window[journal.partitions()];
    Arrays.setAll(windows, partition -> new Window());
    writer = open();
  }

  private LogWriter open() {
    Map<String, Object> tuning =
        Map.of(
            "max.block.ms",
            0,
            "buffer.memory",
            BUFFER_BYTES * (windows.length + 1),
            // A standby writes no command for days, and must then claim with no look-up.
            "metadata.max.idle.ms",
            Duration.ofDays(3650).toMillis());
    LogWriter opened = journal.writer(Topic.COMMANDS.kafkaName(), tuning);
    opened.prepare(Topic.COMMANDS);
    opened.prepare(Topic.NODES);
    return opened;
  }

  boolean hasRoom(int partition) {
    Window window = windows[partition];
    return window.sentBytes.get() - window.settledBytes.get() < WINDOW_BYTES;
  }

  /** Readers ignore all that follows a gap, so after a failure it drops a partition's records. */
  @Override
  public void append(int partition, byte[] key, byte[] value) {
    Window window = windows[partition];
    if (window.failure.get() != null) {
      return;
    }
    int size = key.length + value.length;
    window.sentBytes.addAndGet(size);
    bytes.increment(value.length);
    long startNs = platform.monotonicNs();
    send(
        new ProducerRecord<>(Topic.COMMANDS.kafkaName(), partition, key, value),
        (written, error) -> {
          writes.record(platform.monotonicNs() - startNs, TimeUnit.NANOSECONDS);
          boolean failed = error != null && window.failure.compareAndSet(null, error);
          long settledBefore = window.settledBytes.getAndAdd(size);
          if (failed || window.sentBytes.get() - settledBefore >= WINDOW_BYTES) {
            thread.execute(() -> {});
          }
        });
  }

  /** A producer reports a record's failure to its callback, and throws only if it is broken. */
  private void send(ProducerRecord<byte[], byte[]> record, Callback done) {
    try {
      writer.send(record, done);
    } catch (InterruptException e) {
      throw e;
    } catch (KafkaException e) {
      done.onCompletion(null, e);
      // This fails whatever else was on its way.
      writer.close(Duration.ZERO);
      writer = open();
      askingTime = false;
    }
  }

  /** Returns true once after a failure. Any record of the partition may then be missing. */
  boolean recover(int partition) {
    Exception cause = windows[partition].failure.get();
    if (cause == null) {
      return false;
    }
    if (cause instanceof AuthorizationException
        || cause instanceof AuthenticationException
        || cause instanceof RecordTooLargeException) {
      throw new JournalException(
          "cannot write to " + Topic.COMMANDS + ": " + cause.getMessage(), cause);
    }
    failures.increment();
    LOG.warn("A write to {} failed: {}", Topic.COMMANDS.partition(partition), cause.getMessage());
    windows[partition] = new Window();
    return true;
  }

  /** Returns for how long Kafka has owed a partition an answer and given none. Call it often. */
  long stalledNs(int partition, long nowNs) {
    Window window = windows[partition];
    long settled = window.settledBytes.get();
    window.answeredAtNs = settled == window.lastSettledBytes ? window.answeredAtNs : nowNs;
    if (settled != window.lastSettledBytes
        || settled == window.sentBytes.get()
        || window.movedAtNs < 0) {
      window.lastSettledBytes = settled;
      window.movedAtNs = nowNs;
    }
    return nowNs - window.movedAtNs;
  }

  /** Returns when {@link #stalledNs} last found a new answer from Kafka. */
  long answeredAtNs(int partition) {
    return windows[partition].answeredAtNs;
  }

  /**
   * Asks a broker for its time, by writing a record for it to stamp, unless the last such question
   * is still open. The answer is empty if the topic keeps its writers' timestamps.
   */
  void askTime(Consumer<OptionalLong> answer) {
    if (askingTime) {
      return;
    }
    askingTime = true;
    // The producer may have been replaced, and forgotten the topic.
    writer.prepare(Topic.COMMANDS);
    send(
        new ProducerRecord<>(Topic.NODES.kafkaName(), 0, 0L, CLOCK_KEY, new byte[0]),
        (written, error) ->
            thread.execute(
                () -> {
                  askingTime = false;
                  if (error == null) {
                    long timeNs = TimeUnit.MILLISECONDS.toNanos(written.timestamp());
                    answer.accept(timeNs > 0 ? OptionalLong.of(timeNs) : OptionalLong.empty());
                  }
                }));
  }

  @Override
  public void close() {
    writer.close(Duration.ofMillis(500));
  }
}
