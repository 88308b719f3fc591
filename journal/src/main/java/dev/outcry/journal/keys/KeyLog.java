package dev.outcry.journal.keys;

import dev.outcry.journal.Formats;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.Topic;
import dev.outcry.journal.kafka.KafkaJournal;
import dev.outcry.log.v1.KeyEntry;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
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
  public static Map<String, KeyEntry> read(KafkaJournal journal) {
    Map<String, KeyEntry> keys = new LinkedHashMap<>();
    scan(journal, entry -> keys.merge(entry.getId(), entry, KeyLog::merge));
    return keys;
  }

  private static KeyEntry merge(KeyEntry first, KeyEntry later) {
    return later.getRevoked() ? first.toBuilder().setRevoked(true).build() : first;
  }

  /** Returns once the entry is in Kafka. */
  public static void append(KafkaJournal journal, KeyEntry entry) {
    byte[] id = entry.getId().getBytes(StandardCharsets.UTF_8);
    try (var producer = journal.producer("keys", Map.of())) {
      KafkaJournal.await(
          producer.send(new ProducerRecord<>(ENTRIES.topic(), 0, id, entry.toByteArray())));
    } catch (KafkaException e) {
      throw failure("write", journal, e);
    }
  }

  /** Starts at offset 0 even if it is gone, so that lost keys never make an open exchange. */
  private static long scan(KafkaJournal journal, Consumer<KeyEntry> reader) {
    try (LogScanner scanner = LogScanner.ofAll(journal)) {
      long end = scanner.end(ENTRIES);
      scanner.scan(
          ENTRIES,
          0,
          end,
          record -> {
            reader.accept(parse(record));
            return true;
          });
      return end;
    } catch (KafkaException e) {
      throw failure("read", journal, e);
    }
  }

  private static KeyEntry parse(ConsumerRecord<byte[], byte[]> record) {
    KeyEntry entry = Formats.parse(KeyEntry.parser(), record.value(), Topic.KEYS, record.offset());
    Formats.check(entry.getFormat(), Topic.KEYS, record.offset());
    return entry;
  }

  private static JournalException failure(String verb, KafkaJournal journal, KafkaException cause) {
    return new JournalException(
        "cannot %s the API keys in %s: %s".formatted(verb, journal.settings(), cause.getMessage()),
        cause);
  }

  /** Hands on each entry, in order. It is for one thread at a time. */
  public static final class Follower implements AutoCloseable {
    private final org.apache.kafka.clients.consumer.Consumer<byte[], byte[]> consumer;
    private final Consumer<KeyEntry> reader;

    /** Reads to the end of the topic before it returns. */
    public Follower(KafkaJournal journal, Consumer<KeyEntry> reader) {
      this.reader = reader;
      long end = scan(journal, reader);
      consumer =
          journal.consumer("keys", Map.of("fetch.max.wait.ms", KafkaJournal.LONGEST_FETCH_WAIT_MS));
      consumer.assign(List.of(ENTRIES));
      consumer.seek(ENTRIES, end);
    }

    /** Waits a while for new entries. */
    public void step() {
      try {
        consumer.poll(KafkaJournal.PATIENCE).forEach(record -> reader.accept(parse(record)));
      } catch (OffsetOutOfRangeException e) {
        throw LogScanner.missingData(e);
      }
    }

    @Override
    public void close() {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}
