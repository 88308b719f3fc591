package dev.outcry.journal.keys;

import dev.outcry.journal.ForeignRecords;
import dev.outcry.journal.Formats;
import dev.outcry.journal.Journal;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.LogTail;
import dev.outcry.journal.LogWriter;
import dev.outcry.journal.Topic;
import dev.outcry.log.v1.KeyEntry;
import dev.outcry.runtime.Worker;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads and extends the topic of API keys. Its calls block. */
public final class KeyLog {
  /** No key is made beyond this many, revoked ones included. */
  public static final int MAX_KEYS = 100_000;

  private static final TopicPartition ENTRIES = Topic.KEYS.partition(0);

  private KeyLog() {}

  /** Returns every key that was ever made, by id, oldest first. */
  public static Map<String, KeyEntry> read(Journal journal) {
    Map<String, KeyEntry> keys = new LinkedHashMap<>();
    scan(journal, entry -> keys.merge(entry.getId(), entry, KeyLog::merge));
    return keys;
  }

  private static KeyEntry merge(KeyEntry first, KeyEntry later) {
    return later.getRevoked() ? first.toBuilder().setRevoked(true).build() : first;
  }

  /** Returns once the entry is in Kafka. */
  public static void append(Journal journal, KeyEntry entry) {
    byte[] id = entry.getId().getBytes(StandardCharsets.UTF_8);
    try (LogWriter writer = journal.writer("keys", Map.of())) {
      writer.write(List.of(new ProducerRecord<>(ENTRIES.topic(), 0, id, entry.toByteArray())));
    } catch (KafkaException e) {
      throw failure("write", journal, e);
    }
  }

  /**
   * Fails if offset 0 is gone, since an exchange that seemed to have no keys would let anyone in.
   */
  private static long scan(Journal journal, Consumer<KeyEntry> reader) {
    try (LogScanner scanner = journal.scanner()) {
      long end = scanner.end(ENTRIES);
      scanner.scan(
          ENTRIES,
          0,
          end,
          record -> {
            parse(record).ifPresent(reader);
            return true;
          });
      return end;
    } catch (KafkaException e) {
      throw failure("read", journal, e);
    }
  }

  /**
   * A foreign record grants nothing. But one that is stored under a key's id may be a damaged
   * revocation, or the damaged first key of an exchange, so it revokes that key.
   */
  private static Optional<KeyEntry> parse(ConsumerRecord<byte[], byte[]> record) {
    String id = record.key() == null ? "" : new String(record.key(), StandardCharsets.UTF_8);
    KeyEntry entry =
        Formats.read(
            KeyEntry.parser(),
            record.value(),
            read -> read.getFormat() == Formats.VERSION,
            Topic.KEYS,
            record.offset());
    if (entry != null && !id.isEmpty() && entry.getId().equals(id)) {
      return Optional.of(entry);
    }
    ForeignRecords.skipped(record);
    return KeySecret.isId(id)
        ? Optional.of(
            KeyEntry.newBuilder().setFormat(Formats.VERSION).setId(id).setRevoked(true).build())
        : Optional.empty();
  }

  private static JournalException failure(String verb, Journal journal, KafkaException cause) {
    return new JournalException(
        "cannot %s the API keys in %s: %s".formatted(verb, journal, cause.getMessage()), cause);
  }

  /** Hands on every entry so far, in order, and then has a worker hand on each new one. */
  public static void follow(Journal journal, Worker worker, Consumer<KeyEntry> reader) {
    long end = scan(journal, reader);
    LogTail tail =
        journal.tail(
            Topic.KEYS, "keys", Map.of("fetch.max.wait.ms", Journal.LONGEST_FETCH_WAIT_MS));
    tail.assign(List.of(0));
    tail.seek(0, end);
    worker.start(
        () -> {
          tail.poll(Journal.TIMEOUT).forEach(record -> parse(record).ifPresent(reader));
          return Duration.ZERO;
        },
        tail::close);
  }
}
