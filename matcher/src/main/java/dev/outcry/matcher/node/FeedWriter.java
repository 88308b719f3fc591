package dev.outcry.matcher.node;

import com.google.protobuf.ByteString;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.Parser;
import dev.outcry.journal.ForeignRecords;
import dev.outcry.journal.Formats;
import dev.outcry.journal.JournalException;
import dev.outcry.journal.LogScanner;
import dev.outcry.journal.NodeContext;
import dev.outcry.journal.Topic;
import dev.outcry.journal.TransactionalWriter;
import dev.outcry.journal.log.EventFollower;
import dev.outcry.journal.log.StoredPositions;
import dev.outcry.log.v1.EventPosition;
import dev.outcry.log.v1.FeedRecords;
import dev.outcry.log.v1.PublicEvents;
import dev.outcry.runtime.Meters;
import dev.outcry.runtime.Platform;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Copies the public part of one partition's events to the trade and book topics.
 *
 * <p>Each transaction holds some feed records and the position in the events that they reach. A new
 * writer first fences all earlier ones, which settles their last transaction, and then continues
 * from the last committed position. So a {@code read_committed} consumer sees each trade and book
 * update exactly once and in order, through any failover. After an exception nobody knows whether
 * the last transaction was committed, so the writer must be closed and a new one opened.
 */
final class FeedWriter implements AutoCloseable {

  /** How long progress through events with nothing public in them may go unwritten. */
  private static final long QUIET_COMMIT_NS = Duration.ofSeconds(1).toNanos();

  /** Lingering delays nothing here, since a commit sends at once what is waiting. */
  private static final Map<String, Object> TUNING =
      Map.of("buffer.memory", 4L << 20, "batch.size", 64 << 10, "linger.ms", 1000);

  /** Most of a record is reports and outcomes, which this skips without a copy. */
  private static final Parser<PublicEvents> PUBLIC_PART =
      DiscardUnknownFieldsParser.wrap(PublicEvents.parser());

  private static final Timer COMMITS =
      Meters.histogram("matcher.feed.commit", "The time of a commit of the feeds");

  private final Platform platform;
  private final int partition;
  private final TransactionalWriter writer;
  private final EventFollower follower;
  private EventPosition committed;
  private long committedAtNs;
  private boolean advanced;
  private boolean inTransaction;

  FeedWriter(NodeContext node, LogScanner committedRecords, int partition) {
    this.partition = partition;
    platform = node.platform();
    committedAtNs = platform.monotonicNs();
    writer = node.journal().transactionalWriter("outcry.feeds." + partition, "feeds", TUNING);
    try {
      // The fencing has ended the last transaction, which would have blocked this read.
      committed = StoredPositions.feedProgress(committedRecords, partition);
    } catch (RuntimeException e) {
      writer.close(Duration.ZERO);
      throw e;
    }
    follower = new EventFollower(committed);
  }

  EventPosition committed() {
    return committed;
  }

  /** Takes the next record of the events. Throws a {@link JournalException} if it cannot go on. */
  void copy(ConsumerRecord<byte[], byte[]> event) {
    advanced = true;
    long foreign = follower.foreignRecords();
    if (follower.read(event.offset(), event.key(), event.value()) == null) {
      if (!follower.fault().isEmpty()) {
        throw new JournalException(follower.fault());
      }
      if (follower.foreignRecords() > foreign) {
        ForeignRecords.skipped(event);
      }
      return;
    }
    PublicEvents events = Formats.parse(PUBLIC_PART, event.value(), Topic.EVENTS, event.offset());
    for (FeedRecords market : events.getMarketsList()) {
      byte[] symbol = market.getSymbol().toByteArray();
      for (ByteString trade : market.getTradesList()) {
        send(Topic.TRADES, symbol, trade.toByteArray());
      }
      if (market.hasBook()) {
        send(Topic.BOOK, symbol, market.getBook().toByteArray());
      }
    }
  }

  /** Commits what has been copied, if that is due, and returns whether it did. */
  boolean commit() {
    if (!inTransaction
        && !(advanced && platform.monotonicNs() - committedAtNs >= QUIET_COMMIT_NS)) {
      return false;
    }
    EventPosition progress = follower.position();
    send(Topic.PROGRESS, StoredPositions.key(partition), progress.toByteArray());
    COMMITS.record(writer::commit);
    committed = progress;
    committedAtNs = platform.monotonicNs();
    inTransaction = false;
    advanced = false;
    return true;
  }

  private void send(Topic topic, byte[] key, byte[] value) {
    if (!inTransaction) {
      writer.begin();
      inTransaction = true;
    }
    writer.send(new ProducerRecord<>(topic.kafkaName(), partition, key, value));
  }

  @Override
  public void close() {
    writer.close(Duration.ZERO);
  }
}
