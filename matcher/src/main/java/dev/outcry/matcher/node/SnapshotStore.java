package dev.outcry.matcher.node;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.outcry.journal.ForeignRecords;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.MissingDataException;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.SnapshotChunk;
import dev.outcry.matcher.partition.EventSink;
import dev.outcry.matcher.partition.Partition;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps snapshots in Kafka, in chunks. One thread uses it, and its calls block. */
public final class SnapshotStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotStore.class);
  private static final int CHUNK_BYTES = 512 << 10;
  private static final int CHUNKS_A_READ = 16;

  /** A header, since it is no part of the state that every replica must agree on. */
  private static final String LOG_BYTES = "log-bytes";

  /** Two owners may write at once, so chunks are matched by their keys and not by their order. */
  private static final class Assembler {
    private final Map<SnapshotChunk, SortedMap<Integer, ByteString>> partial = new HashMap<>();

    /** The offset after the last chunk that completed a snapshot, sound or not. */
    private long completedTo;

    /** Returns the undamaged snapshot that this chunk completes, if any. */
    @Nullable Snapshot add(ConsumerRecord<byte[], byte[]> record) {
      SnapshotChunk chunk = keyOf(record);
      if (chunk == null) {
        return null;
      }

      SnapshotChunk whole = chunk.toBuilder().clearIndex().build();
      var chunks = partial.computeIfAbsent(whole, w -> new TreeMap<>());
      chunks.put(chunk.getIndex(), UnsafeByteOperations.unsafeWrap(record.value()));
      if (chunks.size() != chunk.getCount()) {
        return null;
      }
      partial.remove(whole);
      completedTo = record.offset() + 1;
      Snapshot snapshot =
          new Snapshot(
              chunk.getLogOffset(), ByteString.copyFrom(chunks.values()), logBytesOf(record));
      if (snapshot.checksum() != chunk.getChecksum()) {
        passOver(record.partition(), snapshot, "its checksum is wrong");
        return null;
      }
      return snapshot;
    }
  }

  private final Journal journal;
  private final LogScanner scanner;
  private @Nullable LogWriter writer;

  public SnapshotStore(Journal journal) {
    this.journal = journal;
    scanner = journal.scanner();
  }

  LogScanner scanner() {
    return scanner;
  }

  /** Writes a snapshot, and returns the number of its chunks. */
  public int write(int partition, Snapshot snapshot) {
    if (writer == null) {
      writer = journal.writer("snapshots", Map.of("compression.type", "lz4"));
    }
    ByteString bytes = snapshot.bytes();
    SnapshotChunk.Builder key =
        SnapshotChunk.newBuilder()
            .setFormat(Formats.VERSION)
            .setPartition(partition)
            .setLogOffset(snapshot.logOffset())
            .setCount(bytes.size() / CHUNK_BYTES + 1)
            .setChecksum(snapshot.checksum());
    for (int i = 0; i < key.getCount(); i++) {
      int from = i * CHUNK_BYTES;
      byte[] chunk =
          bytes.substring(from, from + Math.min(CHUNK_BYTES, bytes.size() - from)).toByteArray();
      byte[] index = key.setIndex(i).build().toByteArray();
      var record = new ProducerRecord<>(Topic.SNAPSHOTS.kafkaName(), partition, index, chunk);
      record
          .headers()
          .add(LOG_BYTES, ByteBuffer.allocate(Long.BYTES).putLong(snapshot.logBytes()).array());
      writer.write(List.of(record));
    }
    return key.getCount();
  }

  /**
   * Visits the whole, undamaged snapshots, the last written first, until the visitor returns false.
   * Each comes with the offset of its first chunk.
   */
  public void newestFirst(int number, BiPredicate<Snapshot, Long> visitor) {
    TopicPartition partition = Topic.SNAPSHOTS.partition(number);
    Assembler assembler = new Assembler();
    long start = scanner.start(partition);
    for (long to = scanner.end(partition); to > start; ) {
      long from = Math.max(start, to - CHUNKS_A_READ);
      Deque<ConsumerRecord<byte[], byte[]>> records = new ArrayDeque<>();
      try {
        scanner.scan(partition, from, to, records::offerFirst);
      } catch (MissingDataException e) {
        // Retention may have deleted the oldest meanwhile.
        start = scanner.start(partition);
        if (start <= from) {
          throw e;
        }
        continue;
      }
      for (ConsumerRecord<byte[], byte[]> record : records) {
        Snapshot snapshot = assembler.add(record);
        if (snapshot != null && !visitor.test(snapshot, record.offset())) {
          return;
        }
      }
      to = from;
    }
  }

  /** Visits them the first written first, from an offset, and returns the offset to go on from. */
  long oldestFirst(int number, long from, Predicate<Snapshot> visitor) {
    TopicPartition partition = Topic.SNAPSHOTS.partition(number);
    Assembler assembler = new Assembler();
    scanner.scan(
        partition,
        Math.max(from, scanner.start(partition)),
        scanner.end(partition),
        record -> {
          Snapshot snapshot = assembler.add(record);
          return snapshot == null || visitor.test(snapshot);
        });
    return Math.max(from, assembler.completedTo);
  }

  /** Returns the log offset of a chunk's snapshot, or -1 if the record is no chunk. */
  static long logOffsetOf(ConsumerRecord<byte[], byte[]> record) {
    SnapshotChunk chunk = keyOf(record);
    return chunk == null ? -1 : chunk.getLogOffset();
  }

  private static long logBytesOf(ConsumerRecord<byte[], byte[]> record) {
    Header header = record.headers().lastHeader(LOG_BYTES);
    return header == null || header.value() == null || header.value().length != Long.BYTES
        ? 0
        : ByteBuffer.wrap(header.value()).getLong();
  }

  private static @Nullable SnapshotChunk keyOf(ConsumerRecord<byte[], byte[]> record) {
    SnapshotChunk chunk =
        Formats.read(
            SnapshotChunk.parser(),
            record.key(),
            key -> key.getFormat() == Formats.VERSION,
            Topic.SNAPSHOTS,
            record.offset());
    if (chunk == null
        || record.value() == null
        || chunk.getIndex() >= chunk.getCount()
        || (chunk.hasPartition() && chunk.getPartition() != record.partition())) {
      ForeignRecords.skipped(record);
      return null;
    }
    return chunk;
  }

  /** Restores a state whose events go nowhere, or passes over a snapshot that cannot be read. */
  public static Optional<Partition> restoreSilent(int partition, Snapshot snapshot) {
    try {
      return Optional.of(Partition.restore(snapshot.bytes().newInput(), (header, batch) -> {}));
    } catch (IOException e) {
      passOver(partition, snapshot, e.getMessage());
      return Optional.empty();
    }
  }

  static void passOver(int partition, Snapshot snapshot, @Nullable String reason) {
    LOG.warn(
        "Passing over partition {}'s snapshot at offset {}: {}",
        partition,
        snapshot.logOffset(),
        reason);
  }

  /** Restores the oldest snapshot from which a log that starts at this offset goes on. */
  public Partition oldestState(int partition, long start, EventSink sink) {
    TopicPartition commands = Topic.COMMANDS.partition(partition);
    Deque<Snapshot> oldest = new ArrayDeque<>();
    newestFirst(
        partition,
        (snapshot, offset) -> {
          if (snapshot.logOffset() >= start
              && (oldest.isEmpty() || snapshot.logOffset() <= oldest.element().logOffset())) {
            oldest.clear();
            oldest.add(snapshot);
          }
          return true;
        });
    if (oldest.isEmpty()) {
      throw new JournalException(
          "%s starts at offset %s, and no snapshot reaches that far".formatted(commands, start));
    }
    try {
      return Partition.restore(oldest.element().bytes().newInput(), sink);
    } catch (IOException e) {
      throw new JournalException(
          "the snapshot of %s at offset %s cannot be read: %s"
              .formatted(commands, oldest.element().logOffset(), e.getMessage()),
          e);
    }
  }

  @Override
  public void close() {
    scanner.close();
    if (writer != null) {
      writer.close(Duration.ZERO);
    }
  }
}
