package dev.outcry.matcher.audit;

import dev.outcry.journal.LogScanner;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A range of one partition, read a few megabytes at a time so that several can go side by side. */
final class RecordRange {
  private static final int BUFFER_BYTES = 4 << 20;
  private static final int RECORD_OVERHEAD_BYTES = 200;

  /** Enough to outlast the open transaction of a matcher that has died. */
  private static final int TRIES = 3;

  private final LogScanner scanner;
  private final TopicPartition partition;
  private final long to;
  private final Deque<ConsumerRecord<byte[], byte[]>> buffer = new ArrayDeque<>();
  private long from;
  private int bytes;

  RecordRange(LogScanner scanner, TopicPartition partition, long from, long to) {
    this.scanner = scanner;
    this.partition = partition;
    this.from = from;
    this.to = to;
  }

  /** Returns all that the partition holds at this moment. */
  static RecordRange of(LogScanner scanner, TopicPartition partition) {
    return new RecordRange(scanner, partition, scanner.start(partition), scanner.end(partition));
  }

  /** Returns the offset before which nothing is left to read. */
  long offset() {
    return buffer.isEmpty() ? from : buffer.element().offset();
  }

  @Nullable ConsumerRecord<byte[], byte[]> peek() {
    if (buffer.isEmpty() && from < to) {
      from = withRetries(this::fill);
    }
    return buffer.peek();
  }

  @Nullable ConsumerRecord<byte[], byte[]> next() {
    return peek() == null ? null : buffer.remove();
  }

  private long fill() {
    buffer.clear();
    bytes = 0;
    scanner.scan(
        partition,
        from,
        to,
        record -> {
          buffer.add(record);
          bytes += record.serializedValueSize() + RECORD_OVERHEAD_BYTES;
          return bytes < BUFFER_BYTES;
        });
    return bytes < BUFFER_BYTES ? to : buffer.getLast().offset() + 1;
  }

  static <T> T withRetries(Supplier<T> read) {
    for (int tries = 1; ; tries++) {
      try {
        return read.get();
      } catch (TimeoutException e) {
        if (tries == TRIES) {
          throw e;
        }
      }
    }
  }

  static String place(ConsumerRecord<?, ?> record) {
    return "%s-%s at offset %s".formatted(record.topic(), record.partition(), record.offset());
  }
}
