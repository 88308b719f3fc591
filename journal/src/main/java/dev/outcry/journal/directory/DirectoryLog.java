package dev.outcry.journal.directory;

import dev.outcry.journal.Formats;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.log.v1.DirectoryEntry;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads and extends the directory topic, on one thread. Its calls block. */
public final class DirectoryLog implements AutoCloseable {
  /** No symbol is pinned beyond this many. */
  public static final int MAX_SYMBOLS = 100_000;

  private static final TopicPartition ENTRIES = Topic.DIRECTORY.partition(0);

  private final KafkaJournal journal;
  private final LogScanner scanner;
  private final Directory directory = new Directory();
  private @Nullable Producer<byte[], byte[]> producer;
  private long nextOffset;

  public DirectoryLog(KafkaJournal journal) {
    this.journal = journal;
    scanner = LogScanner.ofAll(journal);
  }

  /** Returns the directory as far as it has been read. */
  public Directory directory() {
    return directory;
  }

  /** Reads every entry that was written before this call. */
  public void refresh() {
    scanner.scan(
        ENTRIES,
        nextOffset,
        scanner.end(ENTRIES),
        record -> {
          long offset = record.offset();
          var entry =
              Formats.parse(DirectoryEntry.parser(), record.value(), Topic.DIRECTORY, offset);
          Formats.check(entry.getFormat(), Topic.DIRECTORY, offset);
          if (entry.getPartitions() > journal.partitions()) {
            throw new JournalException(
                "partitions have been added since this node started: restart it");
          }
          directory.apply(entry);
          nextOffset = offset + 1;
          return true;
        });
  }

  /** Refreshes, and gives each of these symbols a partition if it has none and there is room. */
  public void pin(Collection<String> symbols) {
    refresh();
    List<Future<?>> writes = new ArrayList<>();
    for (String symbol : symbols) {
      boolean room = directory.size() + writes.size() < MAX_SYMBOLS;
      if (room && directory.partitionOf(symbol) == Directory.UNKNOWN) {
        writes.add(write(symbol));
      }
    }
    if (!writes.isEmpty()) {
      writes.forEach(KafkaJournal::await);
      refresh();
    }
  }

  private Future<?> write(String symbol) {
    if (producer == null) {
      producer = journal.producer("directory", Map.of());
    }
    DirectoryEntry entry =
        DirectoryEntry.newBuilder()
            .setFormat(Formats.VERSION)
            .setSymbol(symbol)
            .setPartitions(journal.partitions())
            .build();
    byte[] key = symbol.getBytes(StandardCharsets.UTF_8);
    return producer.send(new ProducerRecord<>(ENTRIES.topic(), 0, key, entry.toByteArray()));
  }

  @Override
  public void close() {
    scanner.close();
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
  }
}
