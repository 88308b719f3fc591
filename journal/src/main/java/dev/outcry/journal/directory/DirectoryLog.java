package dev.outcry.journal.directory;

import dev.outcry.journal.ForeignRecords;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.DirectoryEntry;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads and extends the directory topic, on one thread. Its calls block. */
public final class DirectoryLog implements AutoCloseable {
  /** No symbol is pinned beyond this many. */
  public static final int MAX_SYMBOLS = 100_000;

  /** No asset is listed beyond this many, so that an account's balances fit in one record. */
  public static final int MAX_ASSETS = 1_000;

  /** The format of an entry that concerns money. A reader of format 1 would place it wrongly. */
  private static final int MONEY_FORMAT = 2;

  private static final TopicPartition ENTRIES = Topic.DIRECTORY.partition(0);

  private final Journal journal;
  private final LogScanner scanner;
  private final Directory directory = new Directory();
  private @Nullable LogWriter writer;
  private long nextOffset;

  public DirectoryLog(Journal journal) {
    this.journal = journal;
    scanner = journal.scanner();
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
              Formats.read(
                  DirectoryEntry.parser(),
                  record.value(),
                  DirectoryLog::isKnown,
                  Topic.DIRECTORY,
                  offset);
          if (entry == null || !Arrays.equals(record.key(), keyOf(entry))) {
            ForeignRecords.skipped(record);
          } else if (entry.getPartitions() > journal.partitions()) {
            throw new JournalException(
                "partitions have been added since this node started: restart it");
          } else {
            directory.apply(entry);
          }
          nextOffset = offset + 1;
          return true;
        });
  }

  /** Refreshes, and pins each entry's symbol or asset if it is new and there is room. */
  public void pin(Collection<DirectoryEntry> wanted) {
    refresh();
    List<ProducerRecord<byte[], byte[]>> entries = new ArrayList<>();
    int symbols = directory.size();
    int assets = directory.assets().size();
    for (DirectoryEntry entry : wanted) {
      if (!directory.has(entry)
          && (entry.hasAsset() ? assets++ < MAX_ASSETS : symbols++ < MAX_SYMBOLS)) {
        entries.add(record(entry));
      }
    }
    if (!entries.isEmpty()) {
      if (writer == null) {
        writer = journal.writer("directory", Map.of());
      }
      writer.write(entries);
      refresh();
    }
  }

  private ProducerRecord<byte[], byte[]> record(DirectoryEntry wanted) {
    boolean money = wanted.hasAsset() || !wanted.getQuote().isEmpty();
    DirectoryEntry entry =
        wanted.toBuilder()
            .setFormat(money ? MONEY_FORMAT : Formats.VERSION)
            .setPartitions(journal.partitions())
            .build();
    return new ProducerRecord<>(ENTRIES.topic(), 0, keyOf(entry), entry.toByteArray());
  }

  private static byte[] keyOf(DirectoryEntry entry) {
    String name = entry.hasAsset() ? "asset " + entry.getAsset().getCode() : entry.getSymbol();
    return name.getBytes(StandardCharsets.UTF_8);
  }

  private static boolean isKnown(DirectoryEntry entry) {
    return (entry.getFormat() == Formats.VERSION || entry.getFormat() == MONEY_FORMAT)
        && entry.getPartitions() > 0;
  }

  @Override
  public void close() {
    scanner.close();
    if (writer != null) {
      writer.close(Duration.ZERO);
    }
  }
}
